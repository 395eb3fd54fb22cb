/** Colours are numbered as on the Macintosh throughout. */
export const WHITE = 0;
export const BLACK = 255;

/** 256 colours, each 0xRRGGBB. */
export type Palette = Uint32Array;

export const rgb = (red: number, green: number, blue: number): number => (red << 16) | (green << 8) | blue;

/** Combines two colours part by part. */
export function combine(a: number, b: number, operation: (a: number, b: number) => number): number {
  const part = (shift: number): number => operation((a >> shift) & 255, (b >> shift) & 255) & 255;
  return rgb(part(16), part(8), part(0));
}

export function nearestIndex(palette: Palette, colour: number): number {
  let [best, bestDistance] = [0, Infinity];
  for (let index = 0; index < palette.length && bestDistance > 0; index++) {
    const red = (palette[index] >> 16) - (colour >> 16);
    const green = ((palette[index] >> 8) & 255) - ((colour >> 8) & 255);
    const blue = (palette[index] & 255) - (colour & 255);
    const distance = red * red + green * green + blue * blue;
    if (distance < bestDistance) [best, bestDistance] = [index, distance];
  }
  return best;
}

const CUBE_LEVELS = [255, 204, 153, 102, 51, 0];
const RAMP_LEVELS = [238, 221, 187, 170, 136, 119, 85, 68, 34, 17];

export const SYSTEM_PALETTE: Palette = Uint32Array.from([
  ...CUBE_LEVELS.flatMap((red) =>
    CUBE_LEVELS.flatMap((green) => CUBE_LEVELS.map((blue) => rgb(red, green, blue))),
  ).slice(0, -1),
  ...[0x010000, 0x000100, 0x000001, 0x010101].flatMap((unit) => RAMP_LEVELS.map((level) => level * unit)),
  0,
]);

/** Where the Macintosh's sixteen standard colours lie in the system palette. */
export const SIXTEEN_COLOURS: Uint8Array = Uint8Array.from(
  [
    0xffffff, 0xfcf305, 0xff6402, 0xdd0806, 0xf20884, 0x4600a5, 0x0000d4, 0x02abea, 0x1fb714, 0x006411, 0x562c05,
    0x90713a, 0xc0c0c0, 0x808080, 0x404040, 0x000000,
  ].map((colour) => nearestIndex(SYSTEM_PALETTE, colour)),
);

const GRAYSCALE: Palette = SYSTEM_PALETTE.map((_, index) => (255 - index) * 0x010101);

const RAINBOW: Palette = SYSTEM_PALETTE.map((colour, index) => {
  if (index === WHITE || index === BLACK) return colour;
  const part = (turn: number): number => {
    const sixths = (turn + ((index - 1) * 6) / 254) % 6;
    return Math.round(255 * (1 - Math.max(0, Math.min(sixths, 4 - sixths, 1))));
  };
  return rgb(part(5), part(3), part(1));
});

/** Director's own palettes, numbered from -1 down. Their colours are not in the file, so all but the first are stand-ins. */
export function builtInPalette(number: number): Palette {
  return number === -2 ? RAINBOW : number === -3 ? GRAYSCALE : SYSTEM_PALETTE;
}
