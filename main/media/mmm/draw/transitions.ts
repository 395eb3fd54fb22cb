import { type Box, boxBetween } from '../box.js';
import type { Transition } from '../read/score.js';

/** The area that a transition covers, and the size of its steps. */
interface Area {
  width: number;
  height: number;
  stepPixels: number;
}

/** When a pixel turns from the old picture to the new: from 0 (first) up to 1. */
type Order = (x: number, y: number, area: Area) => number;

/** A transition in which pictures move. `moves` says which: the new one covers, the old one reveals, both push. */
interface Slide {
  moves: 'old' | 'new' | 'both';
  dx: number;
  dy: number;
}

const STRIPS = 16;
const BLINDS = 12;
const CHECKS = 16;

const stepped = (pixels: number, total: number, { stepPixels }: Area): number =>
  (pixels - (pixels % stepPixels)) / total;
const right: Order = (x, _y, area) => stepped(x, area.width, area);
const left: Order = (x, _y, area) => stepped(area.width - 1 - x, area.width, area);
const down: Order = (_x, y, area) => stepped(y, area.height, area);
const up: Order = (_x, y, area) => stepped(area.height - 1 - y, area.height, area);
const outSideways: Order = (x, _y, area) => stepped(Math.abs(2 * x + 1 - area.width) >> 1, area.width / 2, area);
const outUpright: Order = (_x, y, area) => stepped(Math.abs(2 * y + 1 - area.height) >> 1, area.height / 2, area);
const inSideways: Order = (x, y, area) => 2 * Math.min(left(x, y, area), right(x, y, area));
const inUpright: Order = (x, y, area) => 2 * Math.min(up(x, y, area), down(x, y, area));
const outSquare: Order = (x, y, area) => Math.max(outSideways(x, y, area), outUpright(x, y, area));
const inSquare: Order = (x, y, area) => Math.min(inSideways(x, y, area), inUpright(x, y, area));

/** Looks random, but is the same on every run, so that a moment of a movie always has the same pixels. */
function scatter(column: number, row: number): number {
  let hash = Math.imul(column + 1, 0x9e3779b1) ^ Math.imul(row + 1, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  hash = Math.imul(hash ^ (hash >>> 12), 0x297a2d39);
  return ((hash ^ (hash >>> 15)) >>> 0) / 2 ** 32;
}

/** Dissolves in cells of this many steps across and down. */
const dissolve =
  (across: number, downwards: number): Order =>
  (x, y, { stepPixels }) =>
    scatter(Math.floor(x / (across * stepPixels)), Math.floor(y / (downwards * stepPixels)));

const dissolvePixels: Order = (x, y) => scatter(x, y);

/** An ordered dither, which fills in through ever denser patterns. */
const dissolvePatterns: Order = (x, y) => {
  let rank = 0;
  for (let bit = 0; bit < 3; bit++) rank = rank * 4 + (((x ^ y) >> bit) & 1) * 2 + ((y >> bit) & 1);
  return rank / 64;
};

/** Strips that grow in one direction, each starting a little after its neighbour. */
const strips =
  (grow: Order, build: Order): Order =>
  (x, y, area) =>
    (grow(x, y, area) + Math.floor(build(x, y, area) * STRIPS) / STRIPS) / 2;

const checkerboard: Order = (x, y, { width, height }) => {
  const side = Math.ceil(Math.max(width, height) / CHECKS);
  return (((Math.floor(x / side) + Math.floor(y / side)) % 2) + (y % side) / side) / 2;
};

const slide = (moves: Slide['moves'], dx: number, dy: number): Slide => ({ moves, dx, dy });

const EFFECTS: Partial<Record<number, Order | Slide>> = {
  1: right,
  2: left,
  3: down,
  4: up,
  5: outSideways,
  6: inSideways,
  7: outUpright,
  8: inUpright,
  9: outSquare,
  10: inSquare,
  11: slide('both', -1, 0),
  12: slide('both', 1, 0),
  13: slide('both', 0, 1),
  14: slide('both', 0, -1),
  15: slide('old', 0, -1),
  16: slide('old', 1, -1),
  17: slide('old', 1, 0),
  18: slide('old', 1, 1),
  19: slide('old', 0, 1),
  20: slide('old', -1, 1),
  21: slide('old', -1, 0),
  22: slide('old', -1, -1),
  23: dissolvePixels,
  24: dissolve(4, 2),
  25: dissolve(2, 2),
  26: dissolvePatterns,
  27: dissolve(Infinity, 1),
  28: dissolve(1, Infinity),
  29: slide('new', 0, 1),
  30: slide('new', -1, 1),
  31: slide('new', 1, 1),
  32: slide('new', -1, 0),
  33: slide('new', 1, 0),
  34: slide('new', 0, -1),
  35: slide('new', -1, -1),
  36: slide('new', 1, -1),
  37: (_x, y, { height }) => ((y * BLINDS) / height) % 1,
  38: checkerboard,
  39: strips(up, left),
  40: strips(up, right),
  41: strips(right, down),
  42: strips(right, up),
  43: strips(left, down),
  44: strips(left, up),
  45: strips(down, left),
  46: strips(down, right),
  47: outSquare,
  48: inSquare,
  49: (x, _y, { width }) => ((x * BLINDS) / width) % 1,
  50: dissolvePixels,
  51: dissolve(1, 1),
  52: dissolvePixels,
};

/** Two pictures of one size, a number for each pixel. */
export interface PicturePair {
  width: number;
  height: number;
  before: Uint32Array;
  after: Uint32Array;
}

function changedBox({ width, height, before, after }: PicturePair): Box {
  let [minX, minY, maxX, maxY] = [width, height, -1, -1];
  for (let y = 0, offset = 0; y < height; y++) {
    for (let x = 0; x < width; x++, offset++) {
      if (before[offset] === after[offset]) continue;
      minX = Math.min(minX, x);
      maxX = Math.max(maxX, x);
      minY = Math.min(minY, y);
      maxY = y;
    }
  }
  return boxBetween(minX, minY, maxX + 1, maxY + 1);
}

/** Copies `box` of a picture, moved by (dx, dy) and clipped to the box. */
function copyMoved(from: Uint32Array, to: Uint32Array, width: number, box: Box, dx: number, dy: number): void {
  const length = box.width - Math.abs(dx);
  for (let y = Math.max(0, dy); y < box.height + Math.min(0, dy); y++) {
    const start = (box.y + y - dy) * width + box.x + Math.max(0, -dx);
    to.set(from.subarray(start, start + length), start + dy * width + dx);
  }
}

/** The picture `progress` (0 to 1) of the way through a transition. An unknown type holds the old picture, then cuts. */
export function blendPictures(pair: PicturePair, transition: Transition, progress: number): Uint32Array {
  const { width, height, before, after } = pair;
  const effect = EFFECTS[transition.type];
  const box = transition.isChangedAreaOnly ? changedBox(pair) : { x: 0, y: 0, width, height };
  const area = { width: box.width, height: box.height, stepPixels: transition.stepPixels };
  if (typeof effect === 'object') {
    const { moves, dx, dy } = effect;
    const [goneX, goneY] = [box.width, box.height].map((side) => Math.round(stepped(side * progress, 1, area)));
    const result = (moves === 'old' ? after : before).slice();
    if (moves !== 'new') copyMoved(before, result, width, box, dx * goneX, dy * goneY);
    if (moves !== 'old') copyMoved(after, result, width, box, dx * (goneX - box.width), dy * (goneY - box.height));
    return result;
  }
  const result = before.slice();
  for (let y = 0; effect && y < box.height; y++) {
    for (let x = 0, offset = (box.y + y) * width + box.x; x < box.width; x++, offset++) {
      if (before[offset] !== after[offset] && effect(x, y, area) < progress) result[offset] = after[offset];
    }
  }
  return result;
}
