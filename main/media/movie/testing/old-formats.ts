// Formats that FFmpeg reads but cannot write. Every pixel is colour 0, and each frame changes only the palette.
const SIDE = 16;

/** The six-bit level, out of 63, of frame n's red. */
export const redOf = (frame: number): number => (4 * frame) % 64;

function words(bytes: 2 | 4, ...values: number[]): Buffer {
  const packed = Buffer.alloc(bytes * values.length);
  values.forEach((value, index) => packed.writeUIntLE(value, bytes * index, bytes));
  return packed;
}

const padded = (bytes: Buffer, length: number): Buffer => Buffer.concat([bytes], length);

/** An Autodesk Animator file at 10 frames a second, with the extra frame that leads back to the first. */
export function fliFile(frameCount: number): Buffer {
  const chunk = (type: number, ...parts: Buffer[]): Buffer => {
    const body = Buffer.concat(parts);
    return Buffer.concat([words(4, body.length + 6), words(2, type), body]);
  };
  const [FRAME, COLOURS, BLACK] = [0xf1fa, 11, 13];
  const frames = Array.from({ length: frameCount + 1 }, (_, frame) => {
    const palette = chunk(COLOURS, words(2, 1), Buffer.of(0, 1, redOf(frame % frameCount), 0, 0, 0));
    return chunk(FRAME, padded(words(2, 2), 10), palette, chunk(BLACK));
  });
  const header = Buffer.concat([words(4, 0), words(2, 0xaf11, frameCount, SIDE, SIDE, 8, 0, 7)]);
  return Buffer.concat([padded(header, 128), ...frames]);
}

/** Smacker's four Huffman trees. Only that of block types is there, and its one leaf fills the picture. */
function smackerTrees(): Buffer {
  const bitsOf = (value: number, count: number): number[] =>
    Array.from({ length: count }, (_, at) => (value >> at) & 1);
  const oneLeaf = (byte: number): number[] => [1, 0, ...bitsOf(byte, 8), 0];
  const escapes = [1, 2, 3].flatMap((code) => bitsOf(code, 16));
  const bits = [0, 0, 0, 1, ...oneLeaf(0xff), ...oneLeaf(0), ...escapes, 0, 0];
  const trees = Buffer.alloc(16);
  bits.forEach((bit, at) => (trees[at >> 3] |= bit << (at & 7)));
  return trees;
}

/** A Smacker file at 10 frames a second. Its eight-bit sound stands n levels above silence during frame n. */
export function smackerFile(frameCount: number): Buffer {
  const [RATE_HZ, HAS_SOUND, PALETTE_AND_SOUND] = [8000, 0x40000000, 3];
  const soundBytes = RATE_HZ / 10;
  const frames = Array.from({ length: frameCount }, (_, frame) => {
    const palette = Buffer.of(2, redOf(frame), 0, 0, 0xff, 0xff, 0, 0);
    return Buffer.concat([palette, words(4, soundBytes + 4), Buffer.alloc(soundBytes, 128 + frame), Buffer.alloc(4)]);
  });
  const trees = smackerTrees();
  return Buffer.concat([
    Buffer.from('SMK2'),
    words(4, SIDE, SIDE, frameCount, 100, 0),
    padded(words(4, soundBytes), 28),
    words(4, trees.length, 64, 64, 64, 64),
    padded(words(4, HAS_SOUND + RATE_HZ), 32),
    words(4, ...frames.map(({ length }) => length)),
    Buffer.alloc(frameCount, PALETTE_AND_SOUND),
    trees,
    ...frames,
  ]);
}
