import type { PcmSource } from '../pcm-source.js';
import type { Sound } from './read/sound.js';
import type { SoundCue, Timeline } from './timeline.js';

/** A movie's sounds have rates of their own, such as the Macintosh's 11127.27 Hz, and are mixed at this one. */
export const SOUND_RATE_HZ = 44_100;

/** A sound that the score cuts off fades over this many frames, so that it does not click. */
const CUT_FADE_FRAMES = 128;
const LOBES = 8;
const PHASES = 512;

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
/** A Lanczos kernel. It needs no state, so the sound after a seek is the very sound that playing up to there gives. */
const KERNEL = Float32Array.from(
  { length: LOBES * PHASES + 1 },
  (_, at) => sinc(at / PHASES) * sinc(at / PHASES / LOBES),
);

const toFrames = (ms: number): number => Math.round((ms * SOUND_RATE_HZ) / 1000);

function sampleAt(sound: Sound, frame: number, side: 0 | 1): number {
  const { loop } = sound;
  if (loop && frame >= loop.end)
    return sound.sample(loop.start + ((frame - loop.start) % (loop.end - loop.start)), side);
  return frame >= 0 && frame < sound.frameCount ? sound.sample(frame, side) : 0;
}

/** The value between two samples. `taps` holds the sound from its frame `firstTap` on. */
function interpolate(taps: Float32Array, firstTap: number, position: number): number {
  const whole = Math.floor(position);
  const phase = Math.round((position - whole) * PHASES);
  const at = whole - firstTap;
  let sum = 0;
  for (let lobe = 0; lobe < LOBES; lobe++) {
    sum += KERNEL[lobe * PHASES + phase] * taps[at - lobe] + KERNEL[(lobe + 1) * PHASES - phase] * taps[at + lobe + 1];
  }
  return sum;
}

/** Adds a cue to interleaved stereo that starts at `firstFrame` of the movie. */
function mixCue({ sound, startMs, endMs }: SoundCue, samples: Float32Array, firstFrame: number): void {
  const ratio = sound.sampleRateHz / SOUND_RATE_HZ;
  const [start, cut] = [toFrames(startMs), toFrames(endMs)];
  const naturalEnd = sound.loop ? Infinity : start + Math.round(sound.frameCount / ratio);
  const [from, to] = [Math.max(start, firstFrame), Math.min(cut, naturalEnd, firstFrame + samples.length / 2)];
  if (from >= to) return;
  const firstTap = Math.floor((from - start) * ratio) - LOBES + 1;
  const tapCount = Math.floor((to - 1 - start) * ratio) + LOBES + 1 - firstTap;
  const taps = (side: 0 | 1): Float32Array =>
    new Float32Array(tapCount).map((_, index) => sampleAt(sound, firstTap + index, side));
  const lefts = taps(0);
  const rights = sound.isStereo ? taps(1) : undefined;
  for (let frame = from; frame < to; frame++) {
    const position = (frame - start) * ratio;
    const gain = cut + 1 < naturalEnd ? Math.min(1, (cut - frame) / CUT_FADE_FRAMES) : 1;
    const left = interpolate(lefts, firstTap, position);
    samples[2 * (frame - firstFrame)] += gain * left;
    samples[2 * (frame - firstFrame) + 1] += gain * (rights ? interpolate(rights, firstTap, position) : left);
  }
}

/** Both sound channels of a movie, mixed along its timeline. */
export class SoundTrack implements PcmSource {
  readonly sampleRateHz = SOUND_RATE_HZ;
  readonly #frameCount: number;
  #cues: SoundCue[];
  #nextFrame = 0;

  constructor({ cues, startsMs }: Timeline) {
    this.#cues = cues;
    this.#frameCount = toFrames(startsMs[startsMs.length - 1]);
  }

  seek(frame: number): void {
    this.#nextFrame = frame;
  }

  read(samples: Float32Array): number {
    const first = this.#nextFrame;
    const count = Math.max(0, Math.min(samples.length >> 1, this.#frameCount - first));
    const block = samples.subarray(0, 2 * count).fill(0);
    for (const cue of this.#cues) {
      if (toFrames(cue.startMs) >= first + count) break;
      if (toFrames(cue.endMs) > first) mixCue(cue, block, first);
    }
    for (let at = 0; at < block.length; at++) block[at] = Math.max(-1, Math.min(1, block[at]));
    this.#nextFrame += count;
    return count;
  }

  close(): void {
    this.#cues = [];
  }
}
