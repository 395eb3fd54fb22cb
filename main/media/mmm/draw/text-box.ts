import { type Box, boxBetween, inset, intersection, union } from '../box.js';
import { BLACK, nearestIndex, type Palette } from '../palette.js';
import type { TextMember } from '../read/cast.js';
import { Face } from '../read/styled-text.js';
import { type Pen, Sketch } from './sketch.js';
import { layOut, type Letter, type Line } from './text-layout.js';

const PUSH_BUTTON_PADDING = 2;
const PUSH_BUTTON_RADIUS = 5;
const MARK_SIDE = 12;
const MARK_GAP = 5;

function drawLetter(sketch: Sketch, clip: Box, letter: Letter, x: number, baseline: number, colour: number): void {
  const { character, font, run, advance } = letter;
  const span = (y: number, left: number, right: number, pen: Pen): void => {
    if (baseline + y < clip.y || baseline + y >= clip.y + clip.height) return;
    sketch.span(baseline + y, Math.max(x + left, clip.x), Math.min(x + right, clip.x + clip.width), pen);
  };
  if (run.face & (Face.OUTLINE | Face.SHADOW)) {
    // QuickDraw smears the letter all round, further right and down for a shadow, then clears the letter itself.
    const reach = run.face & Face.SHADOW ? 2 : 1;
    font.trace(character, (y, left, right) => {
      for (let row = y - 1; row <= y + reach; row++) span(row, left - 1, right + reach, colour);
    });
    font.trace(character, (y, left, right) => span(y, left, right, 'paper'));
  } else {
    font.trace(character, (y, left, right) => span(y, left, right, colour));
  }
  if (run.face & Face.UNDERLINE) span(1, 0, advance, colour);
}

function drawLines(sketch: Sketch, member: TextMember, lines: Line[], box: Box, palette: Palette): void {
  const clip = intersection(box, sketch.area);
  const indices = new Map<number, number>();
  for (const { letters, width, top, ascent, height } of lines) {
    const y = box.y + top - (member.growsToFit ? 0 : member.scrollPixels);
    if (y + height <= clip.y || y >= clip.y + clip.height) continue;
    const slack = box.width - width;
    let x = box.x + { left: 0, centre: slack >> 1, right: slack }[member.alignment];
    for (const letter of letters) {
      const { colour, sizePixels } = letter.run;
      if (x + 2 * sizePixels > clip.x && x - sizePixels < clip.x + clip.width) {
        if (!indices.has(colour)) indices.set(colour, nearestIndex(palette, colour));
        drawLetter(sketch, clip, letter, x, y + ascent, indices.get(colour) as number);
      }
      x += letter.advance;
    }
  }
}

/** Draws a text field or a button whose top left is that of `place`, and whose text has the size of `place`. */
export function sketchText(member: TextMember, place: Box, stage: Box, palette: Palette): Sketch {
  const { button, shadowPixels } = member;
  const lines = layOut(member, place.width);
  const last = lines.at(-1);
  const height = member.growsToFit && last ? Math.max(place.height, last.top + last.height) : place.height;
  const padding = button === 'push' ? PUSH_BUTTON_PADDING : button ? 0 : member.borderPixels + member.marginPixels;
  const markWidth = button && button !== 'push' ? MARK_SIDE + MARK_GAP : 0;
  const text = { x: place.x + padding + markWidth, y: place.y + padding, width: place.width, height };
  const mark = { x: place.x, y: place.y, width: markWidth && MARK_SIDE, height: MARK_SIDE };
  const frame = union(inset(text, -padding), mark);
  const [right, bottom] = [frame.x + frame.width + shadowPixels, frame.y + frame.height + shadowPixels];
  const shadow = boxBetween(frame.x + shadowPixels, frame.y + shadowPixels, right, bottom);

  const sketch = new Sketch(intersection(union(frame, shadow), stage));
  const outline = button === 'push' ? 'rounded' : 'rectangle';
  if (shadowPixels > 0) sketch.shape(outline, shadow, BLACK, Infinity, PUSH_BUTTON_RADIUS);
  sketch.shape(outline, frame, 'paper', Infinity, PUSH_BUTTON_RADIUS);
  if (markWidth > 0) sketch.shape(button === 'radio' ? 'oval' : 'rectangle', mark, BLACK, 1);
  else sketch.shape(outline, frame, BLACK, button ? 1 : member.borderPixels, PUSH_BUTTON_RADIUS);
  drawLines(sketch, member, lines, text, palette);
  return sketch;
}
