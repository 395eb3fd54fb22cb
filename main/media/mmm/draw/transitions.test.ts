import { expect, test } from 'vitest';
import { bitmap } from '../testing/members.js';
import { openMovie } from '../testing/open-movie.js';

const between = (before: number[][], after: number[][], transition) =>
  openMovie({
    width: before[0].length,
    height: before.length,
    cast: [bitmap(before), bitmap(after)],
    frames: [{ sprites: [{ cast: 1 }] }, { sprites: [{ cast: 2 }], transition }],
  });

test.each([
  ['wipe right', 1, 'wipe down', 3, [5, 6, 3, 4]],
  ['wipe left', 2, 'wipe up', 4, [1, 2, 7, 8]],
  ['centre out, sideways', 5, 'upright', 7, [1, 6, 7, 4]],
  ['edges in, sideways', 6, 'upright', 8, [5, 2, 3, 8]],
  ['push left', 11, 'push up', 14, [3, 4, 5, 6]],
  ['push right', 12, 'push down', 13, [7, 8, 1, 2]],
  ['reveal left', 21, 'reveal up', 15, [3, 4, 7, 8]],
  ['reveal right', 17, 'reveal down', 19, [5, 6, 1, 2]],
  ['cover left', 32, 'cover up', 34, [1, 2, 5, 6]],
  ['cover right', 33, 'cover down', 29, [7, 8, 3, 4]],
])('half way through %s (%i) and %s (%i)', (_a, sideways, _b, upright, expected) => {
  const [before, after] = [
    [1, 2, 3, 4],
    [5, 6, 7, 8],
  ];
  const column = (values: number[]) => values.map((value) => [value]);
  expect(between([before], [after], { type: sideways }).indices(1, 500)).toEqual(expected);
  expect(between(column(before), column(after), { type: upright }).indices(1, 500)).toEqual(expected);
});

test('each of the 52 types starts on the old picture, moves steadily, and ends on the new', () => {
  const flat = (index: number) => Array(48).fill(Array(48).fill(index));
  for (let type = 1; type <= 52; type++) {
    const movie = between(flat(0), flat(255), { type });
    const shares = [0, 250, 500, 750, 1000].map(
      (ms) => movie.colours(1, ms).filter((colour) => !colour).length / 48 ** 2,
    );
    expect([shares[0], shares[4]], `type ${type}`).toEqual([0, 1]);
    for (let step = 1; step < 5; step++) expect(shares[step], `type ${type}`).toBeGreaterThan(shares[step - 1]);
  }
});

test('a transition can keep to the area that changes', () => {
  const movie = between([[1, 1, 1, 1, 2, 3]], [[1, 1, 1, 1, 4, 5]], { type: 11, changedAreaOnly: true });
  expect(movie.indices(1, 500)).toEqual([1, 1, 1, 1, 3, 4]);
});

test('a transition in the first frame starts from the empty stage, and a still frame shows its end', () => {
  const frames = [{ sprites: [{ cast: 1 }], transition: { type: 1 } }];
  const movie = openMovie({ stageColour: 9, cast: [bitmap([[1, 2, 3, 4]])], frames });
  expect(movie.indices(0, 500)).toEqual([1, 2, 9, 9]);
  expect(movie.indices(0)).toEqual([1, 2, 3, 4]);
});
