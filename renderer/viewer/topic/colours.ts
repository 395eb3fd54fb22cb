// Authors chose their colours for one screen. These keep each hue, and move its lightness to where it can be read.
import type { CSSProperties } from 'preact';

const channels = (colorref: number): number[] => [colorref & 0xff, (colorref >> 8) & 0xff, (colorref >> 16) & 0xff];

export function cssColour(colorref: number): string {
  return `rgb(${channels(colorref).join(' ')})`;
}

export function textColour(colorref: number): string {
  const from = `oklch(from ${cssColour(colorref)}`;
  return `light-dark(${from} min(l, 0.44) min(c, 0.16) h), ${from} max(l, 0.8, 0.95 - l * 0.4) min(c, 0.11) h))`;
}

/** A dark background stays dark in the light theme, and takes the dark theme's text with it. */
export function surfaceStyle(colorref: number | undefined): CSSProperties | undefined {
  if (colorref === undefined) return undefined;
  const [red, green, blue] = channels(colorref);
  const from = `oklch(from ${cssColour(colorref)}`;
  if (0.299 * red + 0.587 * green + 0.114 * blue < 128)
    return { colorScheme: 'dark', background: `${from} min(l, 0.3) c h)` };
  const background = `light-dark(${from} max(l, 0.95) min(c, 0.04) h), ${from} 0.25 min(c, 0.012) h))`;
  return { colorScheme: 'light dark', background };
}
