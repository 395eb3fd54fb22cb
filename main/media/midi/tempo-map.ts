import type { Division, SmpteRate } from './container.js';

export const DEFAULT_QUARTER_US = 500_000;

export interface TempoChange {
  tick: number;
  quarterUs: number;
}

export function framesPerSecond(rate: SmpteRate): number {
  return rate === 29 ? 30_000 / 1001 : rate;
}

/** How many leading items of a sorted list are below a value. */
export function countBelow(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Converts between ticks and whole microseconds. */
export class TempoMap {
  // One entry for each stretch of steady tempo.
  readonly #ticks = [0];
  readonly #timesUs = [0];
  readonly #tickUs: number[];

  constructor(
    private readonly division: Division,
    changes: TempoChange[],
  ) {
    if (division.kind === 'smpte') {
      // These ticks are fractions of a frame, which tempo events do not alter.
      this.#tickUs = [1e6 / (framesPerSecond(division.rate) * division.ticksPerFrame)];
      return;
    }
    this.#tickUs = [DEFAULT_QUARTER_US / division.ticksPerQuarter];
    for (const { tick, quarterUs } of [...changes].sort((a, b) => a.tick - b.tick)) {
      this.#timesUs.push(this.#exactUs(tick, this.#ticks.length - 1));
      this.#ticks.push(tick);
      this.#tickUs.push(quarterUs / division.ticksPerQuarter);
    }
  }

  toUs(tick: number): number {
    return Math.round(this.#exactUs(tick, Math.max(0, countBelow(this.#ticks, tick) - 1)));
  }

  /** Converts ascending ticks in place. */
  convertToUs(ticks: Float64Array): void {
    for (let index = 0, stretch = 0; index < ticks.length; index++) {
      while (stretch + 1 < this.#ticks.length && this.#ticks[stretch + 1] < ticks[index]) stretch++;
      ticks[index] = Math.round(this.#exactUs(ticks[index], stretch));
    }
  }

  /** With its fraction. Never less than the tick that `toUs` rounded to this time. */
  toTick(timeUs: number): number {
    const stretch = this.#stretchAt(timeUs);
    return this.#ticks[stretch] + (timeUs + 0.501 - this.#timesUs[stretch]) / this.#tickUs[stretch];
  }

  /** Beats a minute or, with SMPTE division, frames a second. */
  tempoAt(timeUs: number): number {
    if (this.division.kind === 'smpte') return framesPerSecond(this.division.rate);
    return 60e6 / (this.#tickUs[this.#stretchAt(timeUs)] * this.division.ticksPerQuarter);
  }

  #stretchAt(timeUs: number): number {
    return Math.max(0, countBelow(this.#timesUs, timeUs + 0.501) - 1);
  }

  #exactUs(tick: number, stretch: number): number {
    return this.#timesUs[stretch] + (tick - this.#ticks[stretch]) * this.#tickUs[stretch];
  }
}
