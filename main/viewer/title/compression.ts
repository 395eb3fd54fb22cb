import { MAX_PART_BYTES, type Container } from './container.js';
import { checkLimit, damaged, Reader } from './reader.js';

/** Two bytes and an eighth make at most 18. */
const MAX_LZ77_RATIO = 9;
/** No code can name a later phrase. */
const MAX_HALL_PHRASES = 128 + 64 * 256;

/** Unpacks until the input ends or `maxBytes` have been made. */
export function unpackLz77(input: Uint8Array, maxBytes: number): Buffer {
  const output = Buffer.alloc(Math.min(maxBytes, input.length * MAX_LZ77_RATIO));
  let from = 0;
  let to = 0;
  while (from < input.length && to < output.length) {
    const control = input[from++];
    for (let bit = 0; bit < 8 && from < input.length && to < output.length; bit++) {
      if (((control >> bit) & 1) === 0) {
        output[to++] = input[from++];
        continue;
      }
      if (from + 2 > input.length) return output.subarray(0, to);
      const word = input[from++] | (input[from++] << 8);
      const distance = (word & 0xfff) + 1;
      const end = Math.min(to + (word >> 12) + 3, output.length);
      for (; to < end; to++) output[to] = to < distance ? 0 : output[to - distance];
    }
  }
  return output.subarray(0, to);
}

/** Unpacks to exactly `size` bytes, cutting or padding as need be. */
export function unpackRuns(input: Buffer, size: number): Buffer {
  const output = Buffer.alloc(size);
  for (let from = 0, to = 0; from < input.length && to < size;) {
    const code = input[from++];
    const count = code & 0x7f;
    if (code & 0x80) input.copy(output, to, from, Math.min((from += count), input.length));
    else output.fill(input[from++] ?? 0, to, Math.min(to + count, size));
    to += count;
  }
  return output;
}

/** A title's way of shortening text by naming common phrases. */
export interface Phrases {
  kind: 'none' | 'old' | 'mvb' | 'hall';
  /** The pieces that packed text stands for, in order. */
  pieces(packed: Buffer): Iterable<Uint8Array>;
}

/** Expands text, stopping at `maxBytes`. */
export function expand(phrases: Phrases, packed: Buffer, maxBytes: number): Buffer {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for (const piece of phrases.pieces(packed)) {
    pieces.push(piece);
    if ((size += piece.length) >= maxBytes) break;
  }
  return Buffer.concat(pieces, Math.min(size, maxBytes));
}

export function readPhrases(container: Container, isWindows30: boolean): Phrases {
  const index = container.read('|PhrIndex');
  const image = container.read('|PhrImage');
  if (index && image) return readHallPhrases(index, image.data);
  const table = container.read('|Phrases');
  return table ? readPhraseTable(table, isWindows30) : { kind: 'none', pieces: (packed) => [packed] };
}

const SPACES = Buffer.alloc(16, ' ');
const NULS = Buffer.alloc(16);

function phraseAt(phrases: Buffer[], number: number): Buffer {
  if (number >= phrases.length) throw damaged(`its text uses phrase ${number}, but there are ${phrases.length}`);
  return phrases[number];
}

function readPhraseTable(table: Reader, isWindows30: boolean): Phrases {
  const [first, second] = [table.u16(), table.u16()];
  const isMvb = first === 0x0800 && second !== 0x0100;
  if (isMvb) table.skip(2);
  const textBytes = isWindows30 ? 0 : table.u32();
  if (isMvb) table.skip(30);
  const offsets = Array.from({ length: (isMvb ? second : first) + 1 }, () => table.u16());
  const stored = table.bytes(table.left);
  const text = isWindows30 ? stored : unpackLz77(stored, Math.min(textBytes, 0x10000));
  const phrases = offsets.slice(1).map((end, at) => text.subarray(offsets[at] - offsets[0], end - offsets[0]));
  return {
    kind: isMvb ? 'mvb' : 'old',
    *pieces(packed) {
      let literalStart = 0;
      for (let at = 0; at < packed.length - 1; at++) {
        if (packed[at] === 0 || packed[at] > 15) continue;
        if (at > literalStart) yield packed.subarray(literalStart, at);
        const code = (packed[at] - 1) * 256 + packed[++at];
        yield phraseAt(phrases, code >> 1);
        if (code & 1) yield SPACES.subarray(0, 1);
        literalStart = at + 1;
      }
      yield packed.subarray(literalStart);
    },
  };
}

function readHallPhrases(index: Reader, image: Buffer): Phrases {
  const count = Math.min(index.seek(4).u32(), MAX_HALL_PHRASES);
  const textBytes = index.seek(12).u32();
  checkLimit(textBytes, MAX_PART_BYTES, 'bytes of phrases');
  const text = textBytes === index.u32() ? image : unpackLz77(image, textBytes);
  const lowBits = index.seek(24).u16() & 15;
  index.seek(28);
  let bits = 1;
  const nextBit = (): number => {
    // The 1 above the byte marks how many of its bits are left.
    if (bits === 1) bits = index.u8() | 0x100;
    const bit = bits & 1;
    bits >>= 1;
    return bit;
  };
  let start = 0;
  const phrases = Array.from({ length: count }, () => {
    let length = 1;
    while (nextBit()) length += 1 << lowBits;
    for (let bit = 0; bit < lowBits; bit++) length += nextBit() << bit;
    return text.subarray(start, (start += length));
  });
  return {
    kind: 'hall',
    *pieces(packed) {
      for (let at = 0; at < packed.length;) {
        const code = packed[at++];
        if ((code & 1) === 0) yield phraseAt(phrases, code >> 1);
        else if ((code & 3) === 1) yield phraseAt(phrases, 128 + (code >> 2) * 256 + (packed[at++] ?? 0));
        else if ((code & 7) === 3) yield packed.subarray(at, (at += (code >> 3) + 1));
        else yield ((code & 15) === 7 ? SPACES : NULS).subarray(0, (code >> 4) + 1);
      }
    },
  };
}
