import { trim, type Sound } from './sound.js';

const WINDOW_FRAMES = 8192;

/** In place; the length is a power of two. */
function fourierTransform(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  for (let index = 1, reversed = 0; index < size; index++) {
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed ^= bit;
    if (index < reversed) [real[index], real[reversed]] = [real[reversed], real[index]];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let step = 0; step < half; step++) {
      const [cos, sin] = [Math.cos((Math.PI * step) / half), -Math.sin((Math.PI * step) / half)];
      for (let even = step; even < size; even += 2 * half) {
        const odd = even + half;
        const turnedReal = real[odd] * cos - imaginary[odd] * sin;
        const turnedImaginary = real[odd] * sin + imaginary[odd] * cos;
        real[odd] = real[even] - turnedReal;
        imaginary[odd] = imaginary[even] - turnedImaginary;
        real[even] += turnedReal;
        imaginary[even] += turnedImaginary;
      }
    }
  }
}

/** Power by frequency, summed over channels and over half-overlapping Hann windows. */
function powerSpectrum({ channels }: Sound): Float64Array {
  const power = new Float64Array(WINDOW_FRAMES / 2);
  for (const samples of channels) {
    const length = Math.min(WINDOW_FRAMES, samples.length);
    for (let from = 0; from + length <= samples.length; from += WINDOW_FRAMES / 2) {
      const [real, imaginary] = [new Float64Array(WINDOW_FRAMES), new Float64Array(WINDOW_FRAMES)];
      for (let at = 0; at < length; at++) real[at] = samples[from + at] * Math.sin((Math.PI * at) / length) ** 2;
      fourierTransform(real, imaginary);
      for (let bin = 0; bin < power.length; bin++) power[bin] += real[bin] ** 2 + imaginary[bin] ** 2;
    }
  }
  return power;
}

/** The strongest frequency; NaN for silence. */
export function pitchHz(sound: Sound): number {
  const power = powerSpectrum(trim(sound));
  let peak = 2;
  for (let bin = peak; bin < power.length - 1; bin++) if (power[bin] > power[peak]) peak = bin;
  const [below, top, above] = [power[peak - 1], power[peak], power[peak + 1]].map(Math.log);
  return ((peak + (below - above) / (2 * (below - 2 * top + above))) * sound.rateHz) / WINDOW_FRAMES;
}

/** The share of the sound's power, from 0 to 1, that lies within `widthHz` of `hz`. It finds one tone in a mix. */
export function shareAt(sound: Sound, hz: number, widthHz = 20): number {
  let [near, total] = [0, 0];
  powerSpectrum(trim(sound)).forEach((power, bin) => {
    total += power;
    if (Math.abs((bin * sound.rateHz) / WINDOW_FRAMES - hz) <= widthHz) near += power;
  });
  return total && near / total;
}
