import type { Clock } from '../common/clock.js';
import { SHORTEST_RESUMED_MS, type ResumePoints } from '../library/resume-points.js';
import type { Deck } from './deck.js';

export const RESUME_INTERVAL_MS = 3000;

/** Writes down where a long file has got to: at each change, and every few seconds of play, so a kill loses little. */
export class ResumeKeeper {
  /** A file rests at its start between `open` and `play`, which must not wipe out its point. */
  #hasPlayed: string | undefined;
  #cancelTimer: (() => void) | undefined;

  constructor(
    private readonly deck: Deck,
    private readonly points: ResumePoints,
    private readonly clock: Clock,
  ) {}

  /** Where a deck's file was left, if it was left unfinished. */
  pointMsOf({ device }: Deck): number | undefined {
    const { file, playback } = device ?? {};
    return file && playback ? this.points.get(file, playback.lengthMs) : undefined;
  }

  save(): void {
    this.#cancelTimer?.();
    const { file, playback, mode } = this.deck.device ?? {};
    if (mode === 'playing' || !file) this.#hasPlayed = file;
    if (!file || file !== this.#hasPlayed || !playback || playback.lengthMs < SHORTEST_RESUMED_MS) return;
    this.points.set(file, playback.positionMs, playback.lengthMs);
    if (mode === 'playing') this.#cancelTimer = this.clock.after(RESUME_INTERVAL_MS, () => this.save());
  }
}
