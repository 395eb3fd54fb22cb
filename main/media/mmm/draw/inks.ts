import { BLACK, combine, nearestIndex, type Palette, WHITE } from '../palette.js';

export const Ink = {
  COPY: 0,
  TRANSPARENT: 1,
  REVERSE: 2,
  GHOST: 3,
  NOT_COPY: 4,
  NOT_TRANSPARENT: 5,
  NOT_REVERSE: 6,
  NOT_GHOST: 7,
  MATTE: 8,
  MASK: 9,
  BLEND: 32,
  ADD_PINNED: 33,
  ADD: 34,
  SUBTRACT_PINNED: 35,
  BACKGROUND_TRANSPARENT: 36,
  LIGHTEST: 37,
  SUBTRACT: 38,
  DARKEST: 39,
} as const;

/** Gives the colour left on the stage when `source`, found at `offset` in its image, is drawn over `under`. */
export type Mix = (source: number, under: number, offset: number) => number;

/** For each source colour, the colour that it leaves, or -1 where it leaves the stage as it is. */
export type MixTable = Int16Array;

const TABLE_INKS: number[] = [Ink.COPY, Ink.MATTE, Ink.MASK, Ink.BACKGROUND_TRANSPARENT];

/** The common inks take nothing from the stage, so a bitmap's mix need not be called for each pixel. */
export function tabulated(mix: Mix, ink: number, colourCount: number): Mix | MixTable {
  return TABLE_INKS.includes(ink) ? new Int16Array(colourCount).map((_, source) => mix(source, -1, 0)) : mix;
}

type Arithmetic = (source: number, under: number) => number;

/** Results wrap around unless they are pinned. */
const ARITHMETIC: Partial<Record<number, Arithmetic>> = {
  [Ink.BLEND]: (source, under) => (source + under) >> 1,
  [Ink.ADD_PINNED]: (source, under) => Math.min(255, under + source),
  [Ink.ADD]: (source, under) => under + source,
  [Ink.SUBTRACT_PINNED]: (source, under) => Math.max(0, under - source),
  [Ink.SUBTRACT]: (source, under) => under - source,
  [Ink.LIGHTEST]: Math.max,
  [Ink.DARKEST]: Math.min,
};

/** Searching the palette is slow, so each pair of colours is worked out once for the palette last used. */
const results = new Map<Arithmetic, { palette: Palette; byPair: Int16Array }>();

function arithmeticMix(operation: Arithmetic, palette: Palette): Mix {
  const kept = results.get(operation);
  const byPair = kept?.palette === palette ? kept.byPair : new Int16Array(256 * 256).fill(-1);
  results.set(operation, { palette, byPair });
  return (source, under) => {
    const pair = (source << 8) | under;
    if (byPair[pair] < 0) byPair[pair] = nearestIndex(palette, combine(palette[source], palette[under], operation));
    return byPair[pair];
  };
}

/** Each "not" ink is the one four below it, drawn from the inverse of the source. */
function withInversion(ink: number, plainMix: (ink: number) => Mix): Mix {
  if (ink < Ink.NOT_COPY || ink > Ink.NOT_GHOST) return plainMix(ink);
  const mix = plainMix(ink - Ink.NOT_COPY);
  return (source, under, offset) => mix(source ^ 255, under, offset);
}

/** The ink of a colour image. Matte and mask copy: they differ in which pixels they draw, not in how. */
export function colourMix(spriteInk: number, backColour: number, palette: Palette): Mix {
  return withInversion(spriteInk, (ink) => {
    const operation = ARITHMETIC[ink];
    if (operation) return arithmeticMix(operation, palette);
    if (ink === Ink.TRANSPARENT) return (source, under) => under | source;
    if (ink === Ink.REVERSE) return (source, under) => under ^ source;
    if (ink === Ink.GHOST) return (source, under) => under & ~source;
    if (ink === Ink.BACKGROUND_TRANSPARENT) return (source, under) => (source === backColour ? under : source);
    return (source) => source;
  });
}

/** The ink of a black-and-white image, a shape or text. Black takes the fore colour and white the back colour. */
export function twoToneMix(
  spriteInk: number,
  foreColourAt: (offset: number) => number,
  backColour: number,
  palette: Palette,
): Mix {
  return withInversion(spriteInk, (ink) => {
    if (ink === Ink.TRANSPARENT || ink === Ink.BACKGROUND_TRANSPARENT) {
      return (source, under, offset) => (source === WHITE ? under : foreColourAt(offset));
    }
    if (ink === Ink.REVERSE) return (source, under) => (source === WHITE ? under : under ^ BLACK);
    if (ink === Ink.GHOST) return (source, under) => (source === WHITE ? under : backColour);
    const mix = colourMix(ink, backColour, palette);
    return (source, under, offset) => mix(source === WHITE ? backColour : foreColourAt(offset), under, offset);
  });
}
