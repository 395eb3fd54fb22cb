import { describe, expect, test } from 'vitest';
import { bitmap, shape, stencil } from '../testing/members.js';
import { openMovie } from '../testing/open-movie.js';
import { Ink } from './inks.js';

describe('on a two-tone image, black then white', () => {
  const [UNDER, FORE, BACK] = [20, 35, 5];
  test.each([
    ['COPY', [FORE, BACK]],
    ['TRANSPARENT', [FORE, UNDER]],
    ['REVERSE', [255 - UNDER, UNDER]],
    ['GHOST', [BACK, UNDER]],
    ['NOT_COPY', [BACK, FORE]],
    ['NOT_TRANSPARENT', [UNDER, FORE]],
    ['NOT_REVERSE', [UNDER, 255 - UNDER]],
    ['NOT_GHOST', [UNDER, BACK]],
    ['MATTE', [FORE, UNDER]],
    ['BACKGROUND_TRANSPARENT', [FORE, UNDER]],
    ['DARKEST', [FORE, 23]],
  ])('%s', (name, expected) => {
    const frames = [{ sprites: [{ cast: 1, ink: Ink[name], fore: FORE, back: BACK }] }];
    expect(openMovie({ width: 2, stageColour: UNDER, cast: [stencil(['#.'])], frames }).indices()).toEqual(expected);
  });
});

const draw = (ink: number, stageColour: number, row: number[], back = 0) =>
  openMovie({ width: row.length, stageColour, cast: [bitmap([row])], frames: [{ sprites: [{ cast: 1, ink, back }] }] });

describe('on a colour image, 0b1010 over 0b1100', () => {
  test.each([
    ['COPY', 0b1010],
    ['TRANSPARENT', 0b1110],
    ['REVERSE', 0b0110],
    ['GHOST', 0b0100],
    ['NOT_COPY', 0b1111_0101],
    ['NOT_TRANSPARENT', 0b1111_1101],
    ['NOT_REVERSE', 0b1111_1001],
    ['NOT_GHOST', 0b1000],
  ])('%s', (name, expected) => expect(draw(Ink[name], 0b1100, [0b1010]).indices()).toEqual([expected]));
});

describe('arithmetic, #336699 over #993399', () => {
  test.each([
    ['BLEND', 0x663399],
    ['ADD_PINNED', 0xcc99ff],
    ['ADD', 0xcc9933],
    ['SUBTRACT_PINNED', 0x660000],
    ['SUBTRACT', 0x66cc00],
    ['LIGHTEST', 0x996699],
    ['DARKEST', 0x333399],
  ])('%s', (name, expected) => expect(draw(Ink[name], 98, [164]).colours()).toEqual([expected]));
});

test('background transparent skips the back colour, whatever it is', () => {
  expect(draw(Ink.BACKGROUND_TRANSPARENT, 9, [0, 4, 5], 4).indices()).toEqual([0, 9, 5]);
});

test('a shape in its own back colour is invisible in background transparent ink', () => {
  const sprite = { cast: 1, type: 16, size: [1, 1], fore: 0, back: 0 };
  const sprites = [
    { ...sprite, ink: Ink.BACKGROUND_TRANSPARENT },
    { ...sprite, x: 1 },
  ];
  expect(openMovie({ stageColour: 255, cast: [shape(1)], frames: [{ sprites }] }).art()).toEqual(['#.##']);
});

test('matte drops the white outside, and keeps white that is closed in, even by corners', () => {
  const cast = [stencil(['.#..#', '#.#..', '.#..#'])];
  const frames = [{ sprites: [{ cast: 1, ink: Ink.MATTE }] }];
  expect(openMovie({ width: 5, height: 3, stageColour: 9, cast, frames }).art()).toEqual(['o#oo#', '#.#oo', 'o#oo#']);
});

test('mask draws through the next member, and copies when that is no mask', () => {
  const image = bitmap([[1, 2, 3, 4]], [1, 0]);
  const frames = [{ sprites: [{ cast: 1, x: 1, ink: Ink.MASK }] }];
  expect(openMovie({ cast: [image, stencil(['#.#'])], frames }).indices()).toEqual([0, 2, 0, 4]);
  expect(openMovie({ cast: [image], frames }).indices()).toEqual([1, 2, 3, 4]);
});
