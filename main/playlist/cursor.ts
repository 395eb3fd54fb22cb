import type { PlayerSettings } from './player-settings.js';
import type { Entry, Playlist } from './playlist.js';
import { shuffled } from './shuffle.js';

/** The current entry of a playlist, and what comes before and after it, given shuffle and repeat. */
export class Cursor {
  /** It may have been removed from the list, and still be playing. */
  #current: Entry | undefined;
  readonly #unplayable = new WeakSet<Entry>();
  #round = { seed: 0, firstId: 0 };
  #cache: { inputs: unknown[]; order: readonly Entry[] } | undefined;

  constructor(
    private readonly playlist: Playlist,
    private readonly settings: PlayerSettings,
  ) {
    this.#current = playlist.byId(settings.values.currentId);
    this.startRound(this.#current);
  }

  get current(): Entry | undefined {
    return this.#current;
  }

  moveTo(entry: Entry): void {
    this.#current = entry;
    this.settings.update({ currentId: entry.id });
  }

  /** Shuffles anew. In a round every entry comes once, and `first` leads. */
  startRound(first: Entry | undefined): void {
    this.#round = { seed: Math.floor(Math.random() * 2 ** 32), firstId: first?.id ?? 0 };
  }

  /** The entries after or before one, nearest first. With repeat on they go round the end, as far as itself. */
  *beyond(direction: 1 | -1, from = this.#current): Generator<Entry, undefined> {
    const order = this.#orderWith(from);
    const start = from ? order.indexOf(from) : direction === 1 ? -1 : order.length;
    for (let steps = 1; steps <= order.length; steps++) {
      const index = start + steps * direction;
      if (this.settings.values.repeat === 'off' && !order[index]) return;
      const entry = order[(index + order.length) % order.length];
      if (this.playlist.byId(entry.id)) yield entry;
    }
  }

  /** An entry, then those to try if it will not play. */
  *startingAt(entry: Entry): Generator<Entry, undefined> {
    yield entry;
    for (const other of this.beyond(1, entry)) if (other !== entry) yield other;
  }

  /** Passes over an entry from now on, unless the user chooses it. It gets another try at the next start. */
  setUnplayable(entry: Entry, problem: string | undefined): void {
    this.#unplayable[problem === undefined ? 'delete' : 'add'](entry);
    this.playlist.annotate(entry, { problem });
  }

  /** What to try once the current entry has ended. */
  *upcoming(): Generator<Entry, undefined> {
    const current = this.playlist.byId(this.#current?.id);
    const repeatsOne = current && this.settings.values.repeat === 'one';
    for (const entry of repeatsOne ? this.startingAt(current) : this.beyond(1)) {
      if (!this.#unplayable.has(entry)) yield entry;
    }
  }

  #orderWith(entry: Entry | undefined): readonly Entry[] {
    const { entries } = this.playlist;
    const { isShuffled } = this.settings.values;
    const removed = this.playlist.byId(entry?.id) ? undefined : entry;
    const inputs = [entries, isShuffled, removed, this.#round];
    if (!this.#cache?.inputs.every((input, index) => input === inputs[index])) {
      const listed = removed ? [removed, ...entries].sort((a, b) => a.rank - b.rank) : entries;
      this.#cache = { inputs, order: isShuffled ? shuffled(listed, this.#round.seed, this.#round.firstId) : listed };
    }
    return this.#cache.order;
  }
}
