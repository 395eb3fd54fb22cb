/** Scrambles 32 bits one to one, so that no two ids tie. */
function scramble(bits: number): number {
  let mixed = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

/**
 * A random order that starts at `firstId`. It depends only on the seed and the ids, so adding, removing or moving
 * an entry leaves the order of the others as it was.
 */
export function shuffled<T extends { id: number }>(entries: readonly T[], seed: number, firstId = 0): T[] {
  const origin = scramble(firstId ^ seed);
  return entries
    .map((entry) => ({ entry, key: (scramble(entry.id ^ seed) - origin) >>> 0 }))
    .sort((a, b) => a.key - b.key)
    .map(({ entry }) => entry);
}
