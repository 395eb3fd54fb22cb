// The two ways in which a position moves: with sound that is being heard, or with the clock alone.
import type { Clock } from '../common/clock.js';
import type { MciError } from '../mci/errors.js';
import type { Leg, Motion } from '../mci/transport.js';
import type { PlayRequest, Voice } from '../output/voice.js';

/** Maps a medium's positions to a steady count, such as frames of sound, and back. */
export interface Timeline {
  toFrame(position: number): number;
  fromFrame(frame: number): number;
}

const SAME: Timeline = { toFrame: (position) => position, fromFrame: (frame) => frame };

/**
 * Plays a leg through a voice.
 * @param request The rate of the frames, and anything else that differs from what the leg implies.
 */
export function soundMotion(
  voice: Voice,
  leg: Leg,
  onEnd: (error?: MciError) => void,
  request: Pick<PlayRequest, 'sampleRateHz'> & Partial<PlayRequest>,
  { toFrame, fromFrame }: Timeline = SAME,
): Motion {
  const from = toFrame(leg.from);
  const repeatFrom = leg.repeatFrom === undefined ? undefined : toFrame(leg.repeatFrom);
  const range = { from, to: toFrame(leg.to), repeatFrom, speed: leg.speed };
  // A sound's own beginning has nothing before it to click against, and a fade would blunt its attack.
  const run = voice.play({ ...range, fadesIn: leg.isContinuation && from > 0, ...request }, onEnd);
  const positionAt = (frame: number): number => (frame === from ? leg.from : fromFrame(frame));
  return {
    // The graph answers in order, so by then the device is open and the source is at `from`. A fault ends the run.
    underWay: voice.prepare().catch(() => {}),
    position: () => positionAt(run.position()),
    stop: async () => positionAt(await run.stop()),
  };
}

/** Moves through a leg in silence, in either direction. The timeline's frames are milliseconds, and may be fractions. */
export function clockMotion(clock: Clock, leg: Leg, onEnd: () => void, { toFrame, fromFrame }: Timeline): Motion {
  const startedMs = clock.nowMs();
  const direction = Math.sign(leg.to - leg.from);
  const [fromMs, toMs] = [toFrame(leg.from), toFrame(leg.to)];
  const spanMs = Math.abs(toMs - fromMs);
  const loopMs = leg.repeatFrom === undefined ? 0 : Math.abs(toMs - toFrame(leg.repeatFrom));
  const cancel = loopMs > 0 ? undefined : clock.after(spanMs / leg.speed, onEnd);
  const position = (): number => {
    const passedMs = (clock.nowMs() - startedMs) * leg.speed;
    if (passedMs < spanMs) return fromFrame(fromMs + direction * passedMs);
    return loopMs > 0 ? fromFrame(toMs - direction * (loopMs - ((passedMs - spanMs) % loopMs))) : leg.to;
  };
  return {
    position,
    stop() {
      cancel?.();
      return position();
    },
  };
}
