import type { Entry } from './playlist.js';

const fold = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** Finds entries by words of their title, artist or path, whatever the case and accents. */
export class Search {
  readonly #texts = new WeakMap<Entry, { title: string | undefined; folded: string }>();
  #latest: { entries: readonly Entry[]; query: string; found: Entry[] } | undefined;

  /** Scrolling asks the same question over and over, so the latest answer is kept. */
  find(entries: readonly Entry[], query: string): readonly Entry[] {
    const words = fold(query).split(/\s+/).filter(Boolean);
    if (words.length === 0) return entries;
    if (this.#latest?.entries !== entries || this.#latest.query !== query) {
      const found = entries.filter((entry) => words.every((word) => this.#textOf(entry).includes(word)));
      this.#latest = { entries, query, found };
    }
    return this.#latest.found;
  }

  #textOf(entry: Entry): string {
    const known = this.#texts.get(entry);
    if (known && known.title === entry.title) return known.folded;
    const folded = fold(`${entry.title ?? ''}\n${entry.artist ?? ''}\n${entry.location}`);
    this.#texts.set(entry, { title: entry.title, folded });
    return folded;
  }
}
