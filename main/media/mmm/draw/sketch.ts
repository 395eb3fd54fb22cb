import { type Box, inset, intersection, isEmpty } from '../box.js';
import { BLACK, WHITE } from '../palette.js';
import type { Outline } from '../read/cast.js';
import type { Raster } from './raster.js';

/** A colour index to draw in, or the paper behind it. */
export type Pen = number | 'paper';

const CORNER_RADIUS = 12;

/** How far the rounded corners of a box cut into its row `y`. */
function indent(box: Box, y: number, radiusX: number, radiusY: number): number {
  const rise = radiusY - Math.min(y - box.y, box.y + box.height - 1 - y) - 0.5;
  return rise <= 0 ? 0 : Math.round(radiusX * (1 - Math.sqrt(1 - (rise / radiusY) ** 2)));
}

/**
 * A two-tone image of shapes and text, drawn in stage coordinates.
 * It holds only the part of a sprite that is on the stage, so a sprite of any size costs no more than the stage does.
 */
export class Sketch implements Raster {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;
  readonly coverage: Uint8Array;
  /** The colour of each black pixel. */
  readonly colours: Uint8Array;

  constructor(readonly area: Box) {
    ({ width: this.width, height: this.height } = area);
    this.pixels = new Uint8Array(area.width * area.height);
    this.coverage = new Uint8Array(this.pixels.length);
    this.colours = new Uint8Array(this.pixels.length);
  }

  /** Draws row `y` from `left` up to `right`. */
  span(y: number, left: number, right: number, pen: Pen): void {
    const { area } = this;
    const [from, to] = [Math.max(left - area.x, 0), Math.min(right - area.x, area.width)];
    if (y < area.y || y >= area.y + area.height || from >= to) return;
    const row = (y - area.y) * area.width;
    this.coverage.fill(1, row + from, row + to);
    this.pixels.fill(pen === 'paper' ? WHITE : BLACK, row + from, row + to);
    if (pen !== 'paper') this.colours.fill(pen, row + from, row + to);
  }

  /** Draws a shape's edge `lineWidth` thick; Infinity fills it. A line's width hangs right and down, like QuickDraw's pen. */
  shape(outline: Outline, box: Box, pen: Pen, lineWidth = Infinity, cornerRadius = CORNER_RADIUS): void {
    if (lineWidth === 0) return;
    const radii = ({ width, height }: Box, radius: number): [number, number] => {
      const most = outline === 'oval' ? Infinity : outline === 'rounded' ? Math.max(0, radius) : 0;
      return [Math.min(most, width / 2), Math.min(most, height / 2)];
    };
    const edges = (of: Box, y: number, radius: number): [number, number] => {
      const cut = indent(of, y, ...radii(of, radius));
      return [of.x + cut, of.x + of.width - cut];
    };
    const hole = inset(box, Math.min(lineWidth, box.width));
    const rows = intersection(box, this.area);
    for (let y = rows.y; y < rows.y + rows.height; y++) {
      if (outline.endsWith('line')) {
        this.#lineRow(box, y, outline === 'rising line', pen, lineWidth);
        continue;
      }
      const [left, right] = edges(box, y, cornerRadius);
      const isSolid = isEmpty(hole) || y < hole.y || y >= hole.y + hole.height;
      const [holeLeft, holeRight] = isSolid ? [right, right] : edges(hole, y, cornerRadius - lineWidth);
      this.span(y, left, holeLeft, pen);
      this.span(y, holeRight, right, pen);
    }
  }

  #lineRow(box: Box, y: number, rises: boolean, pen: Pen, lineWidth: number): void {
    const [runX, runY] = [Math.max(0, box.width - lineWidth) + 1, Math.max(0, box.height - lineWidth) + 1];
    const row = rises ? box.y + box.height - 1 - y : y - box.y;
    // The pen touches this row while its top is on any of these rows.
    const [first, last] = [Math.max(0, row - lineWidth + 1), Math.min(row, runY - 1)];
    const left = Math.floor((first * runX) / runY);
    const right = Math.max(Math.floor((last * runX) / runY), Math.floor(((last + 1) * runX) / runY) - 1) + lineWidth;
    this.span(y, box.x + left, box.x + Math.min(right, box.width), pen);
  }
}
