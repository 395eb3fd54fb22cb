import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fuzz } from '../../../testing/fuzz.js';
import { MmmFrameSource } from '../frame-source.js';
import { mmmFrameSourceKind } from '../index.js';
import { MAX_FILE_BYTES } from '../limits.js';
import { SoundTrack } from '../sound-track.js';
import { buildMovie, filmLoop, textTable } from '../testing/build-movie.js';
import { bitmap, longs, rawBitmap, sound, text, words } from '../testing/members.js';
import { openMovie } from '../testing/open-movie.js';
import { showcase } from '../testing/showcase.js';
import { buildTimeline } from '../timeline.js';
import { parseMovie } from './movie.js';

const dot = { cast: [bitmap([[7]])], frames: [{ sprites: [{ cast: 1 }] }] };

test('reads the name, stage, rate, labels and scripts', () => {
  const chunks = {
    vwlb: textTable([
      [1, 'Start'],
      [2, 'Café'],
    ]),
    vwac: textTable([[0x300, 'pause']]),
  };
  const movie = parseMovie(buildMovie({ name: 'Ünder™', width: 9, height: 5, ticks: 3, frames: [{}, {}], chunks }));
  expect(movie).toMatchObject({ name: 'Ünder™', width: 9, height: 5, framesPerSecond: 20, frames: { length: 2 } });
  expect(movie.labels).toEqual([
    { key: 1, text: 'Start' },
    { key: 2, text: 'Café' },
  ]);
  expect(movie.scripts).toEqual([{ key: 3, text: 'pause' }]);
});

test.each([
  ['upper-case ids', { upperCaseIds: true }],
  ['another resource base', { baseId: 32_500 }],
  ['chunks that are not played', { chunks: { pict: Buffer.of(1, 2, 3), XCOD: Buffer.of(9), 'Ver.': Buffer.of() } }],
  ['a damaged list of labels', { chunks: { vwlb: Buffer.of(0, 9, 1) } }],
  ['no name', { chunks: { mcnm: null } }],
])('plays a movie with %s', (_, variation) => {
  expect(openMovie({ ...dot, ...variation }).indices()).toEqual([7, 0, 0, 0]);
});

test('draws nothing for a member that is absent, empty, has no chunk or is of a kind not played', () => {
  const cast = [null, { record: bitmap([[7]]).record }, { record: Buffer.of(5, 0) }, sound([0])];
  const sprites = [1, 2, 3, 4, 500].map((number) => ({ cast: number }));
  expect(openMovie({ cast, frames: [{ sprites }] }).art()).toEqual(['....']);
});

describe('bitmaps', () => {
  test.each([
    ['1-bit, top row first', { bits: 1, data: [0b0110_0000, 0, 0b1000_0000, 0] }, [255, 0, 0, 0, 255, 255]],
    ['4-bit', { bits: 4, data: [0xfe, 0xd0, 0, 0, 0x01, 0x20, 0, 0] }, [15, 14, 13, 0, 1, 2]],
    ['8-bit, bottom row first', { bits: 8, data: [255, 254, 253, 0, 0, 1, 2, 0] }, [255, 254, 253, 0, 1, 2]],
    ['8-bit, top row first', { bits: 8, height: -2, data: [255, 254, 253, 0, 0, 1, 2, 0] }, [0, 1, 2, 255, 254, 253]],
    ['RLE8', { bits: 8, compression: 1, data: [4, 250, 0, 0, 0, 3, 254, 253, 252, 0, 0, 1] }, [1, 2, 3, 5, 5, 5]],
    ['RLE8 with a jump', { bits: 8, compression: 1, data: [1, 250, 0, 2, 1, 1, 1, 249] }, [255, 255, 6, 5, 255, 255]],
    ['RLE4', { bits: 4, compression: 2, data: [3, 0xed, 0, 0, 0, 3, 0x01, 0x20, 0, 1] }, [15, 14, 13, 1, 2, 1]],
    ['16-bit', { bits: 16, height: 1, data: [0, 0x7c, 0xff, 0x7f, 0, 0, 0, 0] }, [35, 0, 255]],
    ['24-bit', { bits: 24, height: 1, data: [0, 0, 255, 255, 255, 255, 255, 0, 0, 0, 0, 0] }, [35, 0, 210]],
    ['32-bit', { bits: 32, height: 1, width: 1, data: [0, 255, 0, 0] }, [185]],
  ])('%s', (_, layout, expected) => {
    const member = parseMovie(buildMovie({ cast: [rawBitmap({ width: 3, height: 2, ...layout })] })).cast.get(1);
    expect([...member.decode()]).toEqual(expected);
  });
});

describe('a damaged movie is refused with its cause', () => {
  const edited = (edit: (bytes: Buffer) => unknown) => {
    const bytes = buildMovie(dot);
    edit(bytes);
    return bytes;
  };
  const withBitmap = (layout) =>
    buildMovie({ cast: [rawBitmap({ width: 4, height: 2, bits: 8, data: [], ...layout })] });
  const withScore = (...parts: Buffer[]) => buildMovie({ chunks: { vwsc: Buffer.concat(parts) } });
  const cut = ({ record, chunk: [id, data] }) => buildMovie({ cast: [{ record, chunk: [id, data.subarray(0, -1)] }] });
  const crowd = (cast: number) => [{ sprites: Array(24).fill({ cast }) }];
  const LAST_ENTRY = 24 + 16 * 5;

  test.each([
    ['the file is cut short', buildMovie(dot).subarray(0, -20)],
    ['has no table of contents', edited((bytes) => bytes.write('junk', 12))],
    ['puts chunk "dib " 1025 past the end', edited((bytes) => bytes.writeUInt32LE(2 ** 31, LAST_ENTRY + 12))],
    ['at byte 0, where it is not', edited((bytes) => bytes.writeUInt32LE(0, LAST_ENTRY + 12))],
    ['the score (chunk "vwsc") is missing', buildMovie({ chunks: { vwsc: null } })],
    ['the configuration is cut short', buildMovie({ chunks: { vwcf: words(1) } })],
    ['a stage of 9000 by 1', buildMovie({ width: 9000 })],
    ['the score has no frames', buildMovie({ frames: [] })],
    ['the score is cut short', withScore(longs(100), words(2))],
    ['ends before it starts', withScore(longs(6), words(0))],
    ['frame 1 of the score writes past channel 24', withScore(longs(10), words(6, 0x01ff, 0))],
    ['past 65535 frames', withScore(longs(4 + 2 * 65_536), Buffer.alloc(2 * 65_536, words(2)))],
    ['the cast is cut short', buildMovie({ chunks: { vwcr: Buffer.of(9, 1) } })],
    ['bitmap 1 is cut short', withBitmap({})],
    ['bitmap 1 is cut short', withBitmap({ compression: 1, data: [4, 1, 0, 0, 0, 4, 1] })],
    ['bitmap 1 is 70000 by 2 pixels', withBitmap({ width: 70_000 })],
    ['bitmap 1 has 7 bits a pixel', withBitmap({ bits: 7 })],
    ['bitmap 1 has compression 2', withBitmap({ compression: 2 })],
    ['sound 1 is cut short', cut(sound([0, 0]))],
    ['sound 1 has a rate of 0 Hz', buildMovie({ cast: [sound([0], { rateHz: 0 })] })],
    ['text 1 is cut short', cut(text('Hello'))],
    ['the script list is cut short', buildMovie({ chunks: { vwac: words(5) } })],
    ['film loops that hold themselves', buildMovie({ cast: [filmLoop(crowd(1))], frames: crowd(1) })],
    ['more than 1024 sprites', buildMovie({ cast: [filmLoop(crowd(2)), filmLoop(crowd(3))], frames: crowd(1) })],
  ])('%s', (cause, bytes) => {
    const error = { errorName: 'INVALID_FILE', message: expect.stringContaining(cause) };
    expect(() => parseMovie(bytes)).toThrow(expect.objectContaining(error));
  });

  test('the error names the file, and an oversized file is not read', async () => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'canyon-mmm-'));
    onTestFinished(() => fs.rmSync(folder, { recursive: true }));
    const file = path.join(folder, 'bad.mmm');
    fs.writeFileSync(file, buildMovie({ frames: [] }));
    await expect(mmmFrameSourceKind.open(file)).rejects.toThrow(
      /bad\.mmm" cannot be played .*: the score has no frames\./,
    );
    fs.truncateSync(file, MAX_FILE_BYTES + 1);
    await expect(mmmFrameSourceKind.open(file)).rejects.toThrow('over the 128 MB limit');
  });
});

test('recognises a movie by its content', () => {
  expect(mmmFrameSourceKind.recognises(buildMovie())).toBe(true);
  expect(mmmFrameSourceKind.recognises(Buffer.from('RIFF\0\0\0\0AVI '))).toBe(false);
});

test('fuzzing: a movie is refused when it is opened, or else all of it plays', async () => {
  let played = 0;
  const play = (bytes: Buffer) => {
    const movie = parseMovie(bytes);
    expect(() => {
      const source = new MmmFrameSource(movie, 'fuzz.mmm');
      for (const frame of movie.frames.keys()) source.picture(frame, { effectMs: 300 });
      new SoundTrack(buildTimeline(movie)).read(new Float32Array(1024));
    }).not.toThrow();
    played++;
  };
  await fuzz([showcase()], play, { rounds: 600 });
  expect(played).toBeGreaterThan(50);
});
