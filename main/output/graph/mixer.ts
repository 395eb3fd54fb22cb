// feed → fade → voice gain → line (gain, peak) → master (gain, peak) → output
import { Gain } from './gain.js';
import type { Line, SourceLine, Stereo } from './protocol.js';
import type { Feed } from './supplier.js';

/** Long enough not to click, short enough not to be heard as a fade. */
export const DECLICK_MS = 5;

/** What the mixer knows of a voice. */
export interface Channel {
  readonly line: SourceLine;
  readonly gain: Gain;
  /** Whether its latest run played to the end, which is what a follower waits for. */
  hasPlayedOut: boolean;
}

export interface Run {
  readonly id: number;
  readonly feed: Feed;
  readonly channel: Channel;
  readonly fade: Gain;
  /** The channel that it waits for. */
  after: Channel | undefined;
  mixedFrames: number;
  /** The frame of the output's stream that follows its last mixed frame. */
  streamFrame: number;
}

/** The fading end of a run that was cut off. */
interface Tail {
  line: SourceLine;
  samples: Float32Array;
}

class Bus {
  readonly gain = new Gain();
  samples = new Float32Array(0);
  peak: Stereo | undefined;

  /** Applies the gain to the first `length` samples, notes their peak, and returns them. */
  finish(length: number): Float32Array {
    const samples = this.samples.subarray(0, length);
    this.gain.apply(samples);
    let { left, right } = this.peak ?? { left: 0, right: 0 };
    for (let index = 0; index < length; index += 2) {
      left = Math.max(left, Math.abs(samples[index]));
      right = Math.max(right, Math.abs(samples[index + 1]));
    }
    this.peak = { left, right };
    return samples;
  }
}

/** Sums the runs that sound through one output stream. */
export class Mixer {
  readonly runs = new Set<Run>();
  /** Frames rendered so far. */
  streamFrame = 0;
  readonly #declickFrames: number;
  readonly #buses = new Map<Line, Bus>();
  /** The buses that have sound in the block being rendered. */
  readonly #sounding = new Set<Bus>();
  #tails: Tail[] = [];
  #scratch = new Float32Array(0);

  constructor(sampleRateHz: number) {
    this.#declickFrames = Math.round((DECLICK_MS * sampleRateHz) / 1000);
  }

  get isIdle(): boolean {
    return this.runs.size === 0 && this.#tails.length === 0;
  }

  setLineGain(line: Line, gain: Stereo): void {
    const bus = this.#bus(line);
    bus.gain.set(gain, this.#sounding.has(bus) && !this.isIdle ? this.#declickFrames : 0);
  }

  /** The highest levels since the last call, of the lines that have sounded. */
  takePeaks(): Partial<Record<Line, Stereo>> {
    const peaks: Partial<Record<Line, Stereo>> = {};
    for (const [line, bus] of this.#buses) {
      peaks[line] = bus.peak;
      bus.peak = undefined;
    }
    return peaks;
  }

  add(id: number, feed: Feed, channel: Channel, fadesIn: boolean, after: Channel | undefined): Run {
    const fade = new Gain();
    if (fadesIn) {
      fade.set({ left: 0, right: 0 }, 0);
      fade.set({ left: 1, right: 1 }, this.#declickFrames);
    }
    const run = { id, feed, channel, fade, after, mixedFrames: 0, streamFrame: this.streamFrame };
    channel.hasPlayedOut = false;
    this.runs.add(run);
    return run;
  }

  /**
   * Stops a run. The fade uses the frames that would have come next, so those already played are untouched,
   * and a run that picks up at once crosses with it into the unbroken sound.
   */
  cut(run: Run): void {
    if (run.mixedFrames > 0) {
      const room = new Float32Array(2 * this.#declickFrames);
      const samples = room.subarray(0, 2 * run.feed.read(room));
      run.fade.set({ left: 0, right: 0 }, samples.length / 2);
      run.fade.apply(samples);
      run.channel.gain.apply(samples);
      this.#tails.push({ line: run.channel.line, samples });
    }
    this.#remove(run);
  }

  /** Renders the next block into `output`, and returns the runs that ended in it. */
  render(output: Float32Array): Run[] {
    const { length } = output;
    if (this.#scratch.length < length) this.#scratch = new Float32Array(length);
    this.#sounding.clear();
    for (const tail of this.#tails) {
      this.#mixInto(tail.line, tail.samples.subarray(0, length), 0);
      tail.samples = tail.samples.subarray(length);
    }
    this.#tails = this.#tails.filter(({ samples }) => samples.length > 0);

    const ended: Run[] = [];
    const free = [...this.runs].filter(({ after }) => !after || after.hasPlayedOut);
    for (const run of free) this.#renderRun(run, 0, length, ended);

    for (const bus of [...this.#sounding]) this.#mixInto('master', bus.finish(length), 0);
    if (this.#sounding.size > 0) output.set(this.#bus('master').finish(length));
    else output.fill(0);
    this.streamFrame += length / 2;
    return ended;
  }

  #renderRun(run: Run, start: number, end: number, ended: Run[]): void {
    run.after = undefined;
    const samples = this.#scratch.subarray(0, 2 * run.feed.read(this.#scratch.subarray(0, end - start)));
    run.fade.apply(samples);
    run.channel.gain.apply(samples);
    this.#mixInto(run.channel.line, samples, start);
    run.mixedFrames += samples.length / 2;
    run.streamFrame = this.streamFrame + (start + samples.length) / 2;
    if (!run.feed.end) return;

    this.#remove(run);
    ended.push(run);
    if (run.feed.end.error) return;
    run.channel.hasPlayedOut = true;
    for (const next of [...this.runs])
      if (next.after === run.channel) this.#renderRun(next, start + samples.length, end, ended);
  }

  #remove(run: Run): void {
    this.runs.delete(run);
    run.feed.close();
  }

  #bus(line: Line): Bus {
    const bus = this.#buses.get(line) ?? new Bus();
    this.#buses.set(line, bus);
    return bus;
  }

  #mixInto(line: Line, samples: Float32Array, start: number): void {
    const bus = this.#bus(line);
    if (!this.#sounding.has(bus)) {
      if (bus.samples.length < this.#scratch.length) bus.samples = new Float32Array(this.#scratch.length);
      else bus.samples.fill(0);
      this.#sounding.add(bus);
    }
    const sum = bus.samples;
    for (let index = 0; index < samples.length; index++) sum[start + index] += samples[index];
  }
}
