import type { CSSProperties } from 'preact';
import type { Font, ParagraphFormat } from '../../../main/viewer/title/content.js';
import { textColour } from './colours.js';

const DEFAULT_SIZE_PT = 10;
const MAX_SIZE_PT = 96;
const BORDER_LINES = { single: '1px solid', thick: '2px solid', double: '3px double' };

/**
 * CSS's own scale is 4/3, but screens were coarser and the same text stood larger on them.
 * Titles set in 8 points, as those of Windows 95 are, need the most help.
 */
export function pxPerPtFor(fonts: Font[]): number {
  const sizes = fonts.map(({ sizePt }) => sizePt || DEFAULT_SIZE_PT).sort((a, b) => a - b);
  const usualPt = sizes[sizes.length >> 1] ?? DEFAULT_SIZE_PT;
  return usualPt <= 8 ? 1.75 : usualPt >= 12 ? 1.36 : 1.46;
}

/** Few of the faces that titles name exist today, so each is drawn in one of its kind. */
export function fontFamily(face: string): string {
  if (/courier|mono|typewriter|console|fixed|terminal/i.test(face)) return 'var(--font-code)';
  const hasSerifs = !/sans/i.test(face) && /times|tms|roman|serif|garamond|palatino|book|georgia|century/i.test(face);
  return hasSerifs ? 'var(--font-serif)' : 'var(--font-text)';
}

export function fontSizePx(font: Font | undefined, pxPerPt: number): number {
  const sizePt = Math.min(font?.sizePt || DEFAULT_SIZE_PT, MAX_SIZE_PT);
  // Today's fixed-width faces look larger than Courier did.
  return sizePt * pxPerPt * (fontFamily(font?.face ?? '') === 'var(--font-code)' ? 0.88 : 1);
}

/** @param isLink A link takes the colour and underline of links in place of its own. */
export function fontStyle(font: Font | undefined, pxPerPt: number, isLink: boolean): CSSProperties {
  const fontSize = `${fontSizePx(font, pxPerPt)}px`;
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

export function paragraphStyle(format: ParagraphFormat, pxPerPt: number): CSSProperties {
  const px = (points: number): string => `${points * pxPerPt}px`;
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
