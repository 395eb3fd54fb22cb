import type { Stereo } from './protocol.js';

/** A stereo gain that glides to each new value, since a jump would click. */
export class Gain {
  #left = 1;
  #right = 1;
  #target: Stereo = { left: 1, right: 1 };
  #rampFramesLeft = 0;

  set(target: Stereo, rampFrames: number): void {
    this.#target = target;
    this.#rampFramesLeft = rampFrames;
    if (rampFrames === 0) ({ left: this.#left, right: this.#right } = target);
  }

  /** Scales interleaved stereo in place. Unity leaves every bit as it was. */
  apply(samples: Float32Array): void {
    let index = 0;
    for (; this.#rampFramesLeft > 0 && index < samples.length; index += 2, this.#rampFramesLeft--) {
      samples[index] *= this.#left += (this.#target.left - this.#left) / this.#rampFramesLeft;
      samples[index + 1] *= this.#right += (this.#target.right - this.#right) / this.#rampFramesLeft;
    }
    if (this.#rampFramesLeft > 0) return;
    const { left, right } = this.#target;
    if (left === 1 && right === 1) return;
    for (; index < samples.length; index += 2) {
      samples[index] *= left;
      samples[index + 1] *= right;
    }
  }
}
