import { expect, test } from 'vitest';
import { SYSTEM_PALETTE } from './palette.js';
import { bitmap, palette, rawBitmap } from './testing/members.js';
import { openMovie } from './testing/open-movie.js';

const [RED, GREEN, BLUE, GREY] = [0xc80000, 0x00c800, 0x0000c8, 0x646464];
const cast = [
  bitmap([[1, 2, 3]]),
  palette([0xffffff, RED, GREEN, BLUE, 0]),
  palette([0xffffff, 0, 0, 0]),
  bitmap([[3, 3, 3]]),
];
const open = (...cells) =>
  openMovie({ width: 3, cast, frames: cells.map((cell) => ({ sprites: [{ cast: 1 }], palette: cell })) });

test('the system palette is the Macintosh’s', () => {
  const samples = [0, 1, 35, 214, 215, 225, 235, 245, 254, 255].map((index) => SYSTEM_PALETTE[index]);
  expect(samples).toEqual([0xffffff, 0xffffcc, 0xff0000, 0x33, 0xee0000, 0xee00, 0xee, 0xeeeeee, 0x111111, 0]);
});

test('a palette holds until the next one, after a seek too', () => {
  const movie = open({}, { number: 2 }, {}, { number: -1 }, { number: -3 });
  expect([2, 0, 3, 1, 4].map((frame) => movie.colours(frame)[0])).toEqual([RED, 0xffffcc, 0xffffcc, RED, 0xfefefe]);
});

test('a 4-bit bitmap uses the movie’s sixteen colours, or else the Macintosh’s', () => {
  const image = rawBitmap({ width: 2, height: 1, bits: 4, data: [0xc0, 0, 0, 0] });
  const sprites = [{ cast: 1 }];
  const sixteen = palette([0, 0, 0, BLUE, ...Array(11).fill(0), GREY]);
  const movie = openMovie({
    width: 2,
    cast: [image, sixteen],
    frames: [{ sprites }, { sprites, palette: { number: 2 } }],
  });
  expect(movie.colours(0)).toEqual([0xdd0000, 0]);
  expect(movie.colours(1)).toEqual([BLUE, GREY]);
});

test('a fade takes time within its frame', () => {
  const movie = open({ number: 2 }, { number: 3, speed: 3 });
  expect(movie.source.times().effectsMs).toEqual(new Map([[1, 1000]]));
  expect([0, 500, 1000].map((ms) => movie.colours(1, ms)[0])).toEqual([RED, 0x640000, 0]);
});

test('a fade through white changes the picture when nothing can be seen', () => {
  const frames = [
    { sprites: [{ cast: 1 }], palette: { number: 3 } },
    { sprites: [{ cast: 4 }], palette: { number: 2, speed: 3, flags: 0x40 } },
  ];
  const movie = openMovie({ width: 3, cast, frames });
  expect([0, 250, 500, 1000].map((ms) => movie.colours(1, ms)[0])).toEqual([0, 0x808080, 0xffffff, BLUE]);
});

test('a spread fade takes a step each frame', () => {
  const movie = open({ number: 2 }, ...Array(3).fill({ number: 3, flags: 0x04, frames: 2 }));
  expect([3, 2, 1].map((frame) => movie.colours(frame)[0])).toEqual([0, 0, 0x640000]);
});

test('a cycle makes whole turns within its frame', () => {
  const movie = open({ number: 2, flags: 0x80, range: [1, 3], speed: 10, turns: 2 });
  expect(movie.source.times().effectsMs.get(0)).toBe(600);
  expect(movie.colours(0, 100)).toEqual([BLUE, RED, GREEN]);
  expect(movie.colours(0)).toEqual([RED, GREEN, BLUE]);
});

test('a spread cycle takes a step each frame, and can turn back', () => {
  const firstPixels = (flags: number) => {
    const movie = open(...Array(5).fill({ number: 2, flags, range: [1, 3] }));
    return [0, 1, 2, 3, 4].map((frame) => movie.colours(frame)[0]);
  };
  expect(firstPixels(0x84)).toEqual([BLUE, GREEN, RED, BLUE, GREEN]);
  expect(firstPixels(0x94)).toEqual([BLUE, GREEN, RED, GREEN, BLUE]);
});
