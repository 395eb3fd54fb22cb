import { MAX_BITMAP_SIDE } from '../limits.js';
import { BLACK, nearestIndex, rgb, SYSTEM_PALETTE, WHITE } from '../palette.js';
import type { Fields } from './fields.js';

/** A `dib ` chunk that has been checked, and can be decoded when it is needed. */
export interface Bitmap {
  width: number;
  height: number;
  bitsPerPixel: number;
  /** A Macintosh colour index for each pixel, top row first. */
  decode(): Uint8Array;
}

const HEADER_BYTES = 40;
const DEPTHS = [1, 4, 8, 16, 24, 32];
/** The depth that each Windows run-length compression is for. */
const RUN_LENGTH_DEPTHS: Partial<Record<number, number>> = { 1: 8, 2: 4 };

type PutPixel = (column: number, row: number, value: number) => void;

const nibble = (byte: number, position: number): number => (position & 1 ? byte & 15 : byte >> 4);

/** Walks Windows' RLE8 or RLE4. With no `put` it only checks that the data holds together. */
function walkRuns(data: Fields, bits: number, width: number, height: number, put?: PutPixel): void {
  let [at, column, row] = [0, 0, 0];
  const write = (count: number, valueAt: (position: number) => number): void => {
    // Encoders pad rows of odd width, so a run may pass the edge.
    for (let i = 0; put && i < count && column + i < width; i++) put(column + i, row, valueAt(i));
    column += count;
  };
  while (row < height && !(at === data.length && row === height - 1 && column >= width)) {
    const [count, value] = [data.u8(at), data.u8(at + 1)];
    at += 2;
    if (count > 0) write(count, (i) => (bits === 8 ? value : nibble(value, i)));
    else if (value === 0) [column, row] = [0, row + 1];
    else if (value === 1) return;
    else if (value === 2) [column, row, at] = [column + data.u8(at), row + data.u8(at + 1), at + 2];
    else {
      const { bytes } = data.slice(at, Math.ceil((value * bits) / 8));
      write(value, (i) => (bits === 8 ? bytes[i] : nibble(bytes[i >> 1], i)));
      at += (bytes.length + 1) & ~1;
    }
  }
}

/** The system palette's nearest entry to each 15-bit colour, found on first use. */
const nearestTo555 = new Int16Array(2 ** 15).fill(-1);

function indexOf555(colour: number): number {
  const part = (shift: number): number => Math.round((((colour >> shift) & 31) * 255) / 31);
  if (nearestTo555[colour] < 0) nearestTo555[colour] = nearestIndex(SYSTEM_PALETTE, rgb(part(10), part(5), part(0)));
  return nearestTo555[colour];
}

function plainPixel(bytes: Buffer, rowStart: number, column: number, bits: number): number {
  const at = rowStart + ((column * bits) >> 3);
  if (bits === 8) return 255 - bytes[at];
  if (bits === 1) return bytes[at] & (0x80 >> (column & 7)) ? WHITE : BLACK;
  if (bits === 4) return 15 - nibble(bytes[at], column);
  if (bits === 16) return indexOf555(bytes.readUInt16LE(at) & 0x7fff);
  return indexOf555(((bytes[at + 2] >> 3) << 10) | ((bytes[at + 1] >> 3) << 5) | (bytes[at] >> 3));
}

/** A Windows bitmap header and its pixels, with no colour table between them. */
export function readBitmap(chunk: Fields): Bitmap {
  const [width, signedHeight, bits, compression] = [chunk.s32le(4), chunk.s32le(8), chunk.u16le(14), chunk.u32le(16)];
  const height = Math.abs(signedHeight);
  if (chunk.u32le(0) < HEADER_BYTES) throw chunk.fault(`has a header of only ${chunk.u32le(0)} bytes`);
  if (width < 0 || width > MAX_BITMAP_SIDE || height > MAX_BITMAP_SIDE) {
    throw chunk.fault(`is ${width} by ${height} pixels; the limit is ${MAX_BITMAP_SIDE} a side`);
  }
  if (!DEPTHS.includes(bits)) throw chunk.fault(`has ${bits} bits a pixel`);
  if (compression !== 0 && RUN_LENGTH_DEPTHS[compression] !== bits) {
    throw chunk.fault(`has compression ${compression}, which is unknown for ${bits} bits a pixel`);
  }
  const data = chunk.slice(chunk.u32le(0));
  // One-bit images kept their Macintosh layout: top row first, and rows padded to two bytes, not four.
  const rowBytes = bits === 1 ? Math.ceil(width / 16) * 2 : Math.ceil((width * bits) / 32) * 4;
  const startOf = (row: number): number => (bits === 1 || signedHeight < 0 ? row : height - 1 - row) * width;
  if (compression) walkRuns(data, bits, width, height);
  else data.slice(0, rowBytes * height);

  function decode(): Uint8Array {
    const pixels = new Uint8Array(width * height);
    if (compression) {
      const last = 2 ** bits - 1;
      pixels.fill(last);
      walkRuns(data, bits, width, height, (column, row, value) => (pixels[startOf(row) + column] = last - value));
      return pixels;
    }
    for (let row = 0; row < height; row++) {
      const start = startOf(row);
      for (let x = 0; x < width; x++) pixels[start + x] = plainPixel(data.bytes, row * rowBytes, x, bits);
    }
    return pixels;
  }
  return { width, height, bitsPerPixel: bits, decode };
}
