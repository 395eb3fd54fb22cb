import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { assetFile } from '../../../common/locations.js';
import { Face, type TextRun } from '../read/styled-text.js';

/** As scripts/make-movie-fonts.mjs stores it: the advance, then y, left and right for each run of black pixels. */
type StoredGlyph = [advance: number, ...runs: number[]];
/** Glyphs by character, by size in pixels, by family and weight. */
type StoredFonts = Record<string, Record<number, Partial<Record<string, StoredGlyph>>>>;

export interface Font {
  advance(character: string): number;
  /** Calls `span` for each run of black pixels, placed from the pen's position on the baseline. */
  trace(character: string, span: (y: number, left: number, right: number) => void): void;
}

const FIXED_WIDTH = /courier|monaco|mono|typewriter/i;
const SERIF = /times|new york|palatino|bookman|century|garamond|georgia|athens|london|venice|toronto|roman/i;
const ALWAYS_BOLD = /chicago|charcoal|bold|black/i;
const BLANK: StoredGlyph = [0];

let stored: StoredFonts | undefined;

/** A movie names its fonts but does not carry them, so this is the nearest of three bundled bitmap families. */
export function fontFor({ fontName, face, sizePixels }: TextRun): Font {
  stored ??= JSON.parse(
    gunzipSync(fs.readFileSync(assetFile('fonts', 'movie-fonts.json.gz'))).toString(),
  ) as StoredFonts;
  const family = FIXED_WIDTH.test(fontName) ? 'fixed' : SERIF.test(fontName) ? 'serif' : 'sans';
  const sizes = stored[face & Face.BOLD || ALWAYS_BOLD.test(fontName) ? `${family} bold` : family];
  // Too small a size is the safer miss: the author's line breaks still hold. Nine is common, and ten is its match.
  const size = Object.keys(sizes)
    .map(Number)
    .findLast((each) => each <= Math.max(sizePixels + 1, 8)) as number;
  const scale = sizePixels > size + 3 ? sizePixels / size : 1;
  const scaled = (pixels: number): number => Math.round(pixels * scale);
  const glyph = (character: string): StoredGlyph => sizes[size][character === '\t' ? ' ' : character] ?? BLANK;
  const extraWidth = (face & Face.OUTLINE ? 1 : 0) + (face & Face.SHADOW ? 2 : 0);

  return {
    advance: (character) => (glyph(character) === BLANK ? 0 : scaled(glyph(character)[0]) + extraWidth),
    trace(character, span) {
      const runs = glyph(character);
      for (let at = 1; at < runs.length; at += 3) {
        const [y, from, to] = runs.slice(at, at + 3);
        for (let line = scaled(y); line < scaled(y + 1); line++) {
          const slant = face & Face.ITALIC ? Math.floor(-line / 3) : 0;
          span(line, scaled(from) + slant, scaled(to) + slant);
        }
      }
    },
  };
}
