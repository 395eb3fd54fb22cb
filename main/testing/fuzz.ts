import { MciError } from '../mci/errors.js';

/** A seeded generator of whole numbers from 0 to `bound - 1`. */
export function seededRandom(seed: number) {
  let state = seed >>> 0 || 1;
  return (bound: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % Math.max(1, bound);
  };
}

const EDGE_WORDS = [0, 1, 0x7f, 0x80, 0xff, 0x7fff, 0x8000, 0xffff, 0x7fffffff, 0x80000000, 0xffffffff];

/** Damages a copy of a fixture in a few places: flipped bytes, extreme sizes, cuts and repeats. */
export function mutate(fixture: Uint8Array, random: (bound: number) => number): Buffer {
  let bytes = Buffer.from(fixture);
  for (let edits = 1 + random(4); edits > 0; edits--) {
    const at = random(bytes.length);
    const end = at + random(32);
    const word = Buffer.alloc(4);
    word.writeUInt32LE(EDGE_WORDS[random(EDGE_WORDS.length)]);
    const kind = random(10);
    if (kind < 4) bytes[at] = random(256);
    else if (kind < 7) (random(2) ? word : word.reverse()).copy(bytes, at, 0, 2 + 2 * random(2));
    else if (kind === 7) bytes = bytes.subarray(0, at);
    else if (kind === 8) bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(end)]);
    else bytes = Buffer.concat([bytes.subarray(0, end), bytes.subarray(at)]);
  }
  return bytes;
}

const MAX_CPU_MS = 5000;
const MAX_GROWTH_BYTES = 512 * 2 ** 20;

/**
 * Feeds a parser damaged fixtures. It may succeed or throw an MciError; anything else fails the test, and so does
 * a round that takes runaway processor time or memory. CANYON_FUZZ_SCALE multiplies the rounds for a long run.
 */
export async function fuzz(fixtures: Uint8Array[], parse: (bytes: Buffer) => unknown, { rounds = 500, seed = 1 } = {}) {
  const random = seededRandom(seed);
  for (let round = 0; round < rounds * Number(process.env.CANYON_FUZZ_SCALE ?? 1); round++) {
    const bytes = mutate(fixtures[round % fixtures.length], random);
    const fail = (what: string, cause?: unknown) => new Error(`Round ${round} of seed ${seed} ${what}`, { cause });
    const [cpuBefore, memoryBefore] = [process.cpuUsage(), process.memoryUsage.rss()];
    try {
      await parse(bytes);
    } catch (error) {
      if (!(error instanceof MciError)) throw fail(`threw ${error}`, error);
    }
    if (process.cpuUsage(cpuBefore).user / 1000 > MAX_CPU_MS) throw fail('ran away with the processor');
    if (process.memoryUsage.rss() - memoryBefore > MAX_GROWTH_BYTES) throw fail('ran away with memory');
  }
}
