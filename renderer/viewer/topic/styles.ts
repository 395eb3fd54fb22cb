import type { CSSProperties } from 'preact';
import type { Font, ParagraphFormat } from '../../../main/viewer/title/content.js';
import { textColour } from './colours.js';

/** A tenth more than CSS's 4/3: screens were coarser, so the same text stood larger on them. */
export const PX_PER_PT = 1.46;

const DEFAULT_SIZE_PT = 10;
const MAX_SIZE_PT = 96;
/** Text from this size up is meant to be read. Smaller fonts only make thin spacing lines. */
const SMALLEST_TEXT_PT = 6;
const SMALLEST_TEXT_PX = 13;
const BORDER_LINES = { single: '1px solid', thick: '2px solid', double: '3px double' };

/** Few of the faces that titles name exist today, so each is drawn in one of its kind. */
export function fontFamily(face: string): string {
  if (/courier|mono|typewriter|console|fixed|terminal/i.test(face)) return 'var(--font-code)';
  const hasSerifs = !/sans/i.test(face) && /times|tms|roman|serif|garamond|palatino|book|georgia|century/i.test(face);
  return hasSerifs ? 'var(--font-serif)' : 'var(--font-text)';
}

export function fontSizePx(font: Font | undefined, zoom: number): number {
  const sizePt = Math.min(font?.sizePt || DEFAULT_SIZE_PT, MAX_SIZE_PT);
  // Today's fixed-width faces look larger than Courier did.
  const sizePx = sizePt * PX_PER_PT * (fontFamily(font?.face ?? '') === 'var(--font-code)' ? 0.86 : 1);
  return (sizePt < SMALLEST_TEXT_PT ? sizePx : Math.max(sizePx, SMALLEST_TEXT_PX)) * zoom;
}

/** @param isLink A link takes the colour and underline of links in place of its own. */
export function fontStyle(font: Font | undefined, zoom: number, isLink: boolean): CSSProperties {
  const fontSize = `${fontSizePx(font, zoom)}px`;
  if (!font) return { fontSize };
  const lines = [
    !isLink && (font.isUnderlined || font.isDoubleUnderlined) && 'underline',
    font.isStruckOut && 'line-through',
  ];
  return {
    fontSize,
    fontFamily: fontFamily(font.face),
    fontWeight: font.isBold ? 650 : undefined,
    fontStyle: font.isItalic ? 'italic' : undefined,
    fontVariant: font.isSmallCaps ? 'small-caps' : undefined,
    textDecorationLine: lines.filter(Boolean).join(' '),
    textDecorationStyle: font.isDoubleUnderlined ? 'double' : undefined,
    color: isLink || font.colour === undefined ? undefined : textColour(font.colour),
  };
}

export function paragraphStyle(format: ParagraphFormat, zoom: number): CSSProperties {
  const px = (points: number): string => `${points * PX_PER_PT * zoom}px`;
  const { borders, leftIndentPt, firstLineIndentPt } = format;
  const border = (side: 'top' | 'left' | 'bottom' | 'right'): string | undefined =>
    borders?.[side] ? `${BORDER_LINES[borders.style]} var(--color-border-strong)` : undefined;
  const margins = [format.spaceAbovePt, format.rightIndentPt, format.spaceBelowPt, leftIndentPt];
  return {
    margin: margins.map((points) => px(Math.max(0, points))).join(' '),
    padding:
      borders && [borders.top, borders.right, borders.bottom, borders.left].map((has) => (has ? '3px' : '0')).join(' '),
    // Nothing may hang out past the left edge of the window.
    textIndent: px(Math.max(firstLineIndentPt, -Math.max(0, leftIndentPt))),
    textAlign: format.align,
    whiteSpace: format.wraps ? undefined : 'pre',
    // An exact height was chosen for narrower letters than these, so it too is taken as the least.
    lineHeight: format.lineSpacingPt ? `max(1.42em, ${px(Math.abs(format.lineSpacingPt))})` : undefined,
    borderTop: border('top'),
    borderLeft: border('left'),
    borderBottom: border('bottom'),
    borderRight: border('right'),
  };
}
