import { MAX_TEXT_CHARACTERS } from '../limits.js';
import type { Fields } from './fields.js';

export const Face = { BOLD: 1, ITALIC: 2, UNDERLINE: 4, OUTLINE: 8, SHADOW: 16 } as const;

/** The style of the characters from `start` to the next run. */
export interface TextRun {
  start: number;
  lineHeight: number;
  ascent: number;
  fontName: string;
  /** `Face` bits. */
  face: number;
  sizePixels: number;
  /** 0xRRGGBB. */
  colour: number;
}

export interface StyledText {
  /** A carriage return ends a line. */
  text: string;
  /** Never empty. */
  runs: TextRun[];
}

export type FontNames = ReadonlyMap<number, string>;

/** Font numbers that meant the same on every Macintosh. */
const STANDARD_FONTS: [number, string][] = [
  [0, 'Chicago'],
  [2, 'New York'],
  [4, 'Monaco'],
  [14, 'Bookman'],
  [16, 'Palatino'],
  [20, 'Times'],
  [22, 'Courier'],
];
const RUN_BYTES = 20;
const MAX_SIZE_PIXELS = 255;
const PLAIN: TextRun = { start: 0, lineHeight: 16, ascent: 12, fontName: 'Geneva', face: 0, sizePixels: 12, colour: 0 };

/** The `vwfm` chunk, which names the fonts that the author's machine had. */
export function readFontNames(chunk: Fields | undefined): FontNames {
  const names = new Map(STANDARD_FONTS);
  const count = chunk?.u16(0) ?? 0;
  for (let index = 0, at = 2 + 2 * count; chunk && index < count; index++, at += 1 + chunk.u8(at)) {
    names.set(chunk.u16(2 + 2 * index), chunk.text(at + 1, chunk.u8(at)));
  }
  return names;
}

/** An `stxt` chunk. */
export function readStyledText(chunk: Fields, fontNames: FontNames): StyledText {
  const [textAt, length] = [chunk.u32(0), chunk.u32(4)];
  const styles = chunk.slice(textAt + length, chunk.u32(8));
  if (length > MAX_TEXT_CHARACTERS) throw chunk.fault(`has ${length} characters; the limit is ${MAX_TEXT_CHARACTERS}`);
  const runs = Array.from({ length: styles.length > 0 ? styles.u16(0) : 0 }, (_, index): TextRun => {
    const run = styles.slice(2 + index * RUN_BYTES, RUN_BYTES);
    return {
      start: run.u32(0),
      lineHeight: run.u16(4),
      ascent: run.u16(6),
      fontName: fontNames.get(run.u16(8)) ?? PLAIN.fontName,
      face: run.u8(10),
      sizePixels: Math.min(run.u16(12) || PLAIN.sizePixels, MAX_SIZE_PIXELS),
      colour: run.rgb(14),
    };
  });
  return { text: chunk.text(textAt, length), runs: runs.length > 0 ? runs : [PLAIN] };
}
