// Cast members for test movies: each is a cast record and, for most kinds, a chunk.
import iconv from 'iconv-lite';

export interface MemberSpec {
  record: Buffer;
  chunk?: [id: string, data: Buffer];
}

export const words = (...values: number[]) => Buffer.from(values.flatMap((value) => [(value >> 8) & 255, value & 255]));
export const longs = (...values: number[]) => words(...values.flatMap((value) => [value >>> 16, value & 0xffff]));
export const littleLongs = (...values: number[]) => longs(...values).swap32();
export const macText = (text: string) => iconv.encode(text, 'macintosh');
const colour = (rgb: number) => words(...[16, 8, 0].map((shift) => ((rgb >> shift) & 255) * 257));
const padded = (bytes: number[], unit: number) => [...bytes, ...Array((unit - (bytes.length % unit)) % unit).fill(0)];

/** A bitmap whose pixel data is given byte for byte. `anchor` is its registration point from its top left. */
export function rawBitmap({ width, height, bits, compression = 0, data, anchor = [0, 0] }): MemberSpec {
  const [left, top] = [30, 20];
  const box = words(top, left, top + Math.abs(height), left + width);
  const header = littleLongs(40, width, height, 1 + (bits << 16), compression, 0, 0, 0, 0, 0);
  return {
    record: Buffer.concat([Buffer.of(1, 0), words(0), box, box, words(top + anchor[1], left + anchor[0])]),
    chunk: ['dib ', Buffer.concat([header, Buffer.from(data)])],
  };
}

/** An 8-bit bitmap from rows of Macintosh colour indices. */
export function bitmap(rows: number[][], anchor?: number[]) {
  const data = rows.toReversed().flatMap((row) =>
    padded(
      row.map((index) => 255 - index),
      4,
    ),
  );
  return rawBitmap({ width: rows[0].length, height: rows.length, bits: 8, data, anchor });
}

/** A 1-bit bitmap from rows in which # is black. */
export function stencil(rows: string[], anchor?: number[]) {
  const byte = (eight: string) =>
    parseInt(
      eight.padEnd(8).replace(/./g, (pixel) => (pixel === '#' ? '0' : '1')),
      2,
    );
  const data = rows.flatMap((row) => padded(row.match(/.{1,8}/g).map(byte), 2));
  return rawBitmap({ width: rows[0].length, height: rows.length, bits: 1, data, anchor });
}

/** `type` is 1 for a rectangle, 2 rounded, 3 an oval and 4 a line. */
export function shape(type: number, { isFilled = true, rises = false } = {}): MemberSpec {
  const style = Buffer.of(0x7f, 0x80, Number(isFilled), 0, rises ? 6 : 5);
  return { record: Buffer.concat([Buffer.of(8, 0), words(type, 0, 0, 1, 1, 1), style]) };
}

export function palette(colours: number[]): MemberSpec {
  return { record: Buffer.of(4), chunk: ['clut', Buffer.concat(colours.map(colour))] };
}

export function text(
  content: string,
  {
    width = 100,
    height = 16,
    alignment = 0,
    border = 0,
    isFixed = false,
    background = 0xffffff,
    button = 0,
    runs = [{}],
  } = {},
): MemberSpec {
  const run = ({ start = 0, font = 3, face = 0, size = 12, rgb = 0 }) =>
    Buffer.concat([longs(start), words(size + 4, size, font, face << 8, size), colour(rgb)]);
  const styles = Buffer.concat([words(runs.length), ...runs.map(run)]);
  return {
    record: Buffer.concat([
      Buffer.of(button ? 7 : 3, 0, border, 0, 0, isFixed ? 2 : 0),
      words(alignment),
      colour(background),
      words(0, 0, 30, height, 30 + width, 0, 0, height, ...(button ? [button] : [])),
    ]),
    chunk: ['stxt', Buffer.concat([longs(12, content.length, styles.length), macText(content), styles])],
  };
}

/** A sound from interleaved samples between -1 and 1. */
export function sound(
  samples: number[],
  { rateHz = 11_025, channels = 1, bits = 8, loop = [0, 0], encoding = 0xff, format = 2 } = {},
): MemberSpec {
  const frames = samples.length / channels;
  const prefix = format === 1 ? words(1, 1, 5, 0, 0) : words(2, 0);
  const header = Buffer.alloc(encoding === 0 ? 22 : 64);
  longs(0, encoding === 0 ? frames : channels, Math.round(rateHz * 2 ** 16), ...loop).copy(header);
  header[20] = encoding;
  if (encoding !== 0) {
    header.writeUInt32BE(frames, 22);
    header.writeUInt16BE(bits, 48);
  }
  const data =
    bits === 8
      ? Buffer.from(samples.map((sample) => 128 + Math.round(sample * 128)))
      : Buffer.from(Int16Array.from(samples, (sample) => Math.round(sample * 32_768)).buffer).swap16();
  const command = Buffer.concat([words(1, 0x8051, 0), longs(prefix.length + 10)]);
  return { record: Buffer.of(6), chunk: ['snd ', Buffer.concat([prefix, command, header, data])] };
}

export function tone(pitchHz: number, seconds: number, { rateHz = 11_025, loops = false } = {}) {
  const length = Math.round(seconds * rateHz);
  const samples = Array.from({ length }, (_, at) => 0.4 * Math.sin((2 * Math.PI * pitchHz * at) / rateHz));
  return sound(samples, { rateHz, loop: [0, loops ? length : 0] });
}
