import type { StyledText, TextRun } from '../read/styled-text.js';
import { type Font, fontFor } from './fonts.js';

export interface Letter {
  character: string;
  run: TextRun;
  font: Font;
  advance: number;
}

export interface Line {
  letters: Letter[];
  /** Without the spaces that end it. */
  width: number;
  top: number;
  ascent: number;
  height: number;
}

function lettersOf({ text, runs }: StyledText): Letter[] {
  let index = 0;
  let font = fontFor(runs[0]);
  return Array.from(text, (character, position) => {
    while (index + 1 < runs.length && runs[index + 1].start <= position) font = fontFor(runs[++index]);
    return { character, run: runs[index], font, advance: font.advance(character) };
  });
}

const isBlank = ({ character }: Letter): boolean => character <= ' ';

/** Where the line that starts at `start` ends: at a return, else after the last word that fits, else within a word. */
function lineEnd(letters: Letter[], start: number, width: number): number {
  let [used, afterSpace] = [0, start];
  for (let at = start; at < letters.length; at++) {
    if (letters[at].character === '\r') return at + 1;
    used += letters[at].advance;
    if (isBlank(letters[at])) afterSpace = at + 1;
    else if (used > width && at > start) return afterSpace > start ? afterSpace : at;
  }
  return letters.length;
}

function breakLines(text: StyledText, width: number): Line[] {
  const all = lettersOf(text);
  const lines: Line[] = [];
  for (let start = 0, top = 0; start < all.length;) {
    const letters = all.slice(start, lineEnd(all, start, width));
    const most = (measure: (run: TextRun) => number): number =>
      letters.reduce((largest, { run }) => Math.max(largest, measure(run)), 0);
    const height = most((run) => run.lineHeight || Math.ceil((run.sizePixels * 4) / 3));
    const inked = letters.slice(0, letters.findLastIndex((letter) => !isBlank(letter)) + 1);
    lines.push({
      letters: inked,
      width: inked.reduce((sum, { advance }) => sum + advance, 0),
      top,
      ascent: most((run) => run.ascent || run.sizePixels),
      height,
    });
    start += letters.length;
    top += height;
  }
  return lines;
}

/** Text stays on the stage for many frames, so the last few layouts are kept. */
const KEPT_LAYOUTS = 32;
const layouts = new Map<StyledText, { width: number; lines: Line[] }>();

export function layOut(text: StyledText, width: number): Line[] {
  const kept = layouts.get(text);
  if (kept?.width === width) return kept.lines;
  if (layouts.size >= KEPT_LAYOUTS) layouts.clear();
  const lines = breakLines(text, width);
  layouts.set(text, { width, lines });
  return lines;
}
