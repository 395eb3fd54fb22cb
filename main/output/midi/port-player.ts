import type { Clock } from '../../common/clock.js';
import type { FrameRange } from '../graph/protocol.js';
import type { Performer } from './performer.js';

/** The heard position drifts against the system's time, so it is asked again at least this often. */
const MAX_SLEEP_MS = 20;
const START_POLL_MS = 1;

export interface PortPlay {
  clock: Clock;
  sampleRateHz: number;
  range: FrameRange;
  /** The frame being heard. It rests on the first until the run has begun. */
  position(): number;
  onFault(error: unknown): void;
}

/** Sends events to hardware as the audio graph's clock reaches them, so that it keeps time with all other sound. */
export class PortPlayer {
  /** Undefined until the run has begun. */
  #frame: number | undefined;
  #cancel: () => void;

  constructor(
    private readonly performers: Performer[],
    private readonly play: PortPlay,
    private audibleChannels: number,
  ) {
    this.#cancel = play.clock.after(0, () => this.#tick());
  }

  setAudible(channels: number): void {
    this.audibleChannels = channels;
    if (this.#frame === undefined) return;
    for (const performer of this.performers) performer.setAudible(channels, this.#frame);
  }

  /** Sends what has fallen due. */
  catchUp(): void {
    const { from, to, repeatFrom } = this.play.range;
    const heard = this.play.position();
    if (this.#frame === undefined) {
      if (heard === from) return;
      this.#moveTo(from);
    } else if (heard < this.#frame && repeatFrom !== undefined) {
      this.#playThrough(to - 1);
      this.#moveTo(repeatFrom);
    }
    this.#playThrough(Math.min(heard, to - 1));
  }

  stop(): void {
    this.#cancel();
  }

  #tick(): void {
    try {
      this.catchUp();
    } catch (error) {
      return this.play.onFault(error);
    }
    const { clock, range, sampleRateHz } = this.play;
    const dueFrame = Math.min(range.to, ...this.performers.map(({ nextFrame }) => nextFrame));
    const delayMs = this.#frame === undefined ? START_POLL_MS : ((dueFrame - this.#frame) * 1000) / sampleRateHz;
    this.#cancel = clock.after(Math.min(MAX_SLEEP_MS, delayMs), () => this.#tick());
  }

  #moveTo(frame: number): void {
    for (const performer of this.performers) performer.moveTo(frame, this.audibleChannels);
  }

  #playThrough(frame: number): void {
    this.#frame = frame;
    for (const performer of this.performers) performer.playThrough(frame);
  }
}
