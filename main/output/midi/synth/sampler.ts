import { GeneratorTypes as G } from 'spessasynth_core';
import type { Sample } from './bank.js';

/** A frame of the mix holds left, right, the reverb's input and the chorus's input. */
export const BUS_COUNT = 4;

const COARSE_OFFSET_FRAMES = 32_768;
const [LOOP_ALWAYS, LOOP_UNTIL_RELEASE] = [1, 3];

/** The part of a voice that runs for every frame: sample → interpolation → low-pass filter → gain → buses. */
export class Sampler {
  /** Frames of the sample for each frame of output. */
  step = 1;
  // These glide, by their slopes each frame.
  left = 0;
  right = 0;
  leftSlope = 0;
  rightSlope = 0;
  /** As shares of left plus right. */
  reverbSend = 0;
  chorusSend = 0;
  hasEnded = false;

  readonly #data: Float32Array;
  readonly #end: number;
  readonly #loopStart: number;
  readonly #loopEnd: number;
  readonly #mode: number;
  #isLooping: boolean;
  #position = 0;
  /** Three coefficients and four of state, for a biquad in direct form I. */
  readonly #filter = new Float64Array(7);
  #isFiltered = false;

  constructor(sample: Sample, generators: Int16Array) {
    const data = (this.#data = sample.decode());
    const point = (base: number, fine: number, coarse: number): number =>
      Math.max(
        0,
        Math.min(data.length, Math.floor(base) + generators[fine] + generators[coarse] * COARSE_OFFSET_FRAMES),
      );
    this.#position = point(0, G.startAddrsOffset, G.startAddrsCoarseOffset);
    this.#end = point(data.length, G.endAddrOffset, G.endAddrsCoarseOffset);
    this.#loopStart = point(sample.header.loopStart, G.startloopAddrsOffset, G.startloopAddrsCoarseOffset);
    this.#loopEnd = point(sample.header.loopEnd, G.endloopAddrsOffset, G.endloopAddrsCoarseOffset);
    this.#mode = generators[G.sampleModes] & 3;
    const loops = this.#mode === LOOP_ALWAYS || this.#mode === LOOP_UNTIL_RELEASE;
    this.#isLooping = loops && this.#loopEnd - this.#loopStart >= 2;
  }

  release(): void {
    if (this.#mode === LOOP_UNTIL_RELEASE) this.#isLooping = false;
  }

  /** Moves on without sounding. */
  skip(frameCount: number): void {
    this.#position += frameCount * this.step;
  }

  /** @param cutoff As a share of the output's rate. */
  setFilter(cutoff: number, resonanceDb: number): void {
    // At no resonance the response is flat, and a peak takes half its height from the rest of the band.
    const q = 10 ** ((resonanceDb - 3.01) / 20);
    const [sine, cosine] = [Math.sin(2 * Math.PI * cutoff), Math.cos(2 * Math.PI * cutoff)];
    const scale = 1 / (1 + sine / (2 * q));
    this.#filter[0] = ((1 - cosine) / 2) * scale * 10 ** (-resonanceDb / 40);
    this.#filter[1] = -2 * cosine * scale;
    this.#filter[2] = 2 * scale - 1;
    this.#isFiltered = true;
  }

  /** Adds to frames `start` up to `end` of the mix. This is where the time goes, so it works on local copies. */
  render(mix: Float64Array, start: number, end: number): void {
    const { step, leftSlope, rightSlope, reverbSend, chorusSend } = this;
    const data = this.#data;
    const filter = this.#filter;
    const isFiltered = this.#isFiltered;
    const limit = this.#isLooping ? this.#loopEnd : this.#end;
    const b0 = filter[0];
    const a1 = filter[1];
    const a2 = filter[2];
    let x1 = filter[3];
    let x2 = filter[4];
    let y1 = filter[5];
    let y2 = filter[6];
    let { left, right } = this;
    let position = this.#position;
    for (let out = start * BUS_COUNT, stop = end * BUS_COUNT; out < stop; out += BUS_COUNT) {
      if (position >= limit) {
        if (!this.#isLooping) {
          this.hasEnded = true;
          break;
        }
        position = this.#loopStart + ((position - limit) % (limit - this.#loopStart));
      }
      const index = position | 0;
      const t = position - index;
      const isInside = index > 0 && index + 2 < limit;
      const before = isInside ? data[index - 1] : this.#frameAt(index - 1);
      const here = data[index];
      const next = isInside ? data[index + 1] : this.#frameAt(index + 1);
      const after = isInside ? data[index + 2] : this.#frameAt(index + 2);
      // A Catmull-Rom spline.
      const bend = 2 * before - 5 * here + 4 * next - after + t * (3 * (here - next) + after - before);
      let value = here + 0.5 * t * (next - before + t * bend);
      if (isFiltered) {
        const filtered = b0 * (value + 2 * x1 + x2) - a2 * y2 - a1 * y1;
        x2 = x1;
        x1 = value;
        y2 = y1;
        y1 = value = filtered;
      }
      left += leftSlope;
      right += rightSlope;
      mix[out] += value * left;
      mix[out + 1] += value * right;
      value *= left + right;
      mix[out + 2] += value * reverbSend;
      if (chorusSend > 0) mix[out + 3] += value * chorusSend;
      position += step;
    }
    this.#position = position;
    this.left = left;
    this.right = right;
    filter[3] = x1;
    filter[4] = x2;
    filter[5] = y1;
    filter[6] = y2;
  }

  #frameAt(index: number): number {
    if (this.#isLooping && index >= this.#loopEnd) return this.#data[index - this.#loopEnd + this.#loopStart];
    return index >= 0 && index < this.#data.length ? this.#data[index] : 0;
  }
}
