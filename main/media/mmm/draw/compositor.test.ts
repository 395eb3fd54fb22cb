import { describe, expect, test } from 'vitest';
import { MmmFrameSource } from '../frame-source.js';
import { parseMovie } from '../read/movie.js';
import { filmLoop } from '../testing/build-movie.js';
import { bitmap, macText, shape, stencil, text, words } from '../testing/members.js';
import { openMovie } from '../testing/open-movie.js';
import { showcase } from '../testing/showcase.js';
import { Ink } from './inks.js';

describe('bitmaps', () => {
  const cast = [bitmap([[1, 2]], [1, 0]), bitmap([[9]])];
  const draw = (...sprites) => openMovie({ cast, frames: [{ sprites }] }).indices();

  test('stand on their registration point', () => expect(draw({ cast: 1, x: 2 })).toEqual([0, 1, 2, 0]));
  test('are clipped', () =>
    expect(draw({ cast: 1, x: 0 }, { cast: 1, x: 4 }, { cast: 2, y: -1 })).toEqual([2, 0, 0, 1]));
  test('stretch about that point', () => expect(draw({ cast: 1, x: 2, size: [4, 1] })).toEqual([1, 1, 2, 2]));
  test('stack in channel order', () => expect(draw({ cast: 1, x: 1 }, { cast: 2 })).toEqual([9, 2, 0, 0]));
});

describe('shapes', () => {
  const draw = (sprite, member = null) =>
    openMovie({
      width: 6,
      height: 4,
      cast: [member],
      frames: [{ sprites: [{ cast: 1, size: [6, 4], lineWidth: 1, ...sprite }] }],
    })
      .art()
      .join(' ');

  test.each([
    ['rectangle', 2, shape(1), '###### ###### ###### ######'],
    ['outlined rectangle', 12, shape(1, { isFilled: false }), '###### #....# #....# ######'],
    ['oval', 4, shape(3), '.####. ###### ###### .####.'],
    ['outlined oval', 14, shape(3, { isFilled: false }), '.####. #....# #....# .####.'],
    ['falling line', 5, shape(4), '#..... .##... ...#.. ....##'],
    ['rising line', 6, shape(4, { rises: true }), '....## ...#.. .##... #.....'],
  ])('%s, from the cast and without it', (_, type, member, expected) => {
    expect(draw({ type: 16 }, member)).toBe(expected);
    expect(draw({ type })).toBe(expected);
  });

  test('a rounded rectangle loses only its corners', () => {
    const frames = [{ sprites: [{ cast: 1, type: 16, size: [40, 40] }] }];
    const rows = openMovie({ width: 40, height: 40, cast: [shape(2)], frames }).art();
    expect(rows[0]).toMatch(/^\.{9}#{22}\.{9}$/);
    expect(rows[20]).toBe('#'.repeat(40));
  });

  test('a line of no width is not drawn', () => expect(draw({ type: 12, lineWidth: 0 })).not.toContain('#'));
  test('a huge shape is clipped', () =>
    expect(draw({ type: 4, x: -16_000, y: -16_000, size: [32_000, 32_000] })).not.toContain('.'));
});

describe('text', () => {
  const draw = (member, { ink = 0, stageColour = 0, chunks = {} } = {}) =>
    openMovie({
      width: 60,
      height: 48,
      stageColour,
      chunks,
      cast: [member],
      frames: [{ sprites: [{ cast: 1, type: 7, ink }] }],
    });
  const inkBox = (member, options?) => {
    const rows = draw(member, options).art();
    const inked = rows.filter((row) => row.includes('#'));
    return {
      left: Math.min(...inked.map((row) => row.indexOf('#'))),
      right: Math.max(...inked.map((row) => row.lastIndexOf('#'))),
      bottom: rows.findLastIndex((row) => row.includes('#')),
    };
  };

  test('letters stand on the baseline', () => {
    const rows = draw(text('L')).art().slice(9, 13);
    expect(rows.map((row) => row.slice(0, 7))).toEqual(['.#.....', '.#.....', '.#####.', '.......']);
  });

  test('is aligned', () => {
    const lefts = [0, 1, -1].map((alignment) => inkBox(text('L', { width: 57, alignment })).left);
    expect(lefts).toEqual([1, 26, 51]);
  });

  test('breaks at returns and between words, and a fixed box cuts it off', () => {
    expect(inkBox(text('L\rL')).bottom).toBe(27);
    expect(inkBox(text('LL LL', { width: 25 }))).toMatchObject({ right: 12, bottom: 27 });
    expect(inkBox(text('L\rL', { isFixed: true })).bottom).toBe(11);
  });

  test('takes its colours from its runs and its background, which transparent ink drops', () => {
    const member = text('LL', {
      width: 60,
      height: 48,
      background: 0xffff00,
      runs: [{ rgb: 0xff0000 }, { start: 1, rgb: 0xff }],
    });
    expect(new Set(draw(member).colours())).toEqual(new Set([0xffff00, 0xff0000, 0xff]));
    expect(new Set(draw(member, { ink: Ink.BACKGROUND_TRANSPARENT }).colours())).toEqual(
      new Set([0xffffff, 0xff0000, 0xff]),
    );
  });

  test('every face, family, size, border and button looks different', () => {
    const runs = [
      ...[0, 1, 2, 4, 8, 16].map((face) => ({ face })),
      { font: 20 },
      { font: 4 },
      { size: 9 },
      { size: 40 },
    ];
    const boxes = [{ border: 1 }, { button: 1 }, { button: 2 }, { button: 3 }];
    const styles = [...runs.map((run) => ({ runs: [run] })), ...boxes];
    const pictures = styles.map((style) =>
      draw(text('Rég', { width: 40, ...style }))
        .art()
        .join(''),
    );
    expect(new Set(pictures).size).toBe(styles.length);
  });

  test('the font list names fonts', () => {
    const chunks = { vwfm: Buffer.concat([words(1, 777), Buffer.of(7), macText('Courier')]) };
    expect(draw(text('Wi', { runs: [{ font: 777 }] }), { chunks }).art()).toEqual(
      draw(text('Wi', { runs: [{ font: 22 }] })).art(),
    );
  });
});

describe('film loops', () => {
  const cast = [stencil(['#']), filmLoop([100, 101].map((x) => ({ sprites: [{ cast: 1, x, y: 50 }] })))];

  test('run from the frame in which they appear, centred on the sprite', () => {
    const movie = openMovie({ cast, frames: [{}, ...Array(3).fill({ sprites: [{ cast: 2, x: 2 }] })] });
    expect([3, 2, 1, 0].flatMap((frame) => movie.art(frame))).toEqual(['.#..', '..#.', '.#..', '....']);
  });

  test('stretch', () => {
    const movie = openMovie({ cast, frames: Array(2).fill({ sprites: [{ cast: 2, x: 2, size: [4, 1] }] }) });
    expect([0, 1].flatMap((frame) => movie.art(frame))).toEqual(['##..', '..##']);
  });
});

test('trails stay, and are gone again in earlier frames', () => {
  const frames = [0, 1, 1, 3].map((x) => ({ sprites: [{ cast: 1, x, trails: true, ink: Ink.REVERSE }] }));
  const movie = openMovie({ cast: [stencil(['#'])], frames });
  expect([3, 0, 2, 1].flatMap((frame) => movie.art(frame))).toEqual(['##.#', '#...', '##..', '##..']);
});

test('a frame is the same picture however it is reached', () => {
  const open = () => new MmmFrameSource(parseMovie(showcase({ frameCount: 100 })), 'showcase.mmm');
  const [forwards, jumping] = [open(), open()];
  const expected = Array.from({ length: 100 }, (_, frame) => Buffer.from(forwards.picture(frame).rgba));
  for (let step = 0; step < 100; step++) {
    const frame = (99 + step * 37) % 100;
    expect(expected[frame].equals(jumping.picture(frame).rgba), `frame ${frame}`).toBe(true);
  }
});
