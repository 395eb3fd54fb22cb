import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { tempFolder } from '../../testing/engine.js';
import { fuzz } from '../../testing/fuzz.js';
import { Chase } from './chase.js';
import { midiLevels, readMidiFacts } from './facts.js';
import { bytesOf } from './messages.js';
import { parseSequence } from './sequence.js';
import {
  chunk,
  meta,
  midiFile,
  note,
  rest,
  riffMidi,
  smpteDivision,
  sysex,
  tempo,
  track,
} from './testing/build-midi.js';
import { readWords } from './words.js';

const TUNE = [...note(0, 60, 500), ...note(0, 64, 500)];
const PLAIN = midiFile([TUNE]);
const HEADER = PLAIN.subarray(0, 14);

function eventsOf(file: Buffer) {
  const { timesUs, messages } = parseSequence(file);
  return [...messages].map((message, index) => [timesUs[index] / 1000, ...bytesOf(message)]);
}

function patched(file: Buffer, at: number, ...bytes: number[]) {
  const copy = Buffer.from(file);
  copy.set(bytes, at);
  return copy;
}

describe('timing', () => {
  test('a tempo in one track governs all, and the length runs to the last End of Track', () => {
    const file = midiFile([[tempo(500, 240), rest(1500)], TUNE]);
    expect(eventsOf(file).map(([timeMs]) => timeMs)).toEqual([0, 500, 500, 750]);
    expect(parseSequence(file).lengthUs).toBe(1_250_000);
  });

  test('the tracks of format 2 play in turn, each from the default tempo', () => {
    const file = midiFile([[tempo(0, 240), ...TUNE], TUNE], { format: 2 });
    expect(eventsOf(file).map(([timeMs]) => timeMs)).toEqual([0, 250, 250, 500, 500, 1000, 1000, 1500]);
  });

  test.each([
    [24, 1e6],
    [25, 1e6],
    [30, 1e6],
    [29, 1_001_000],
  ])('SMPTE division at rate %i ignores tempo', (rate, lengthUs) => {
    const events = [tempo(0, 33), rest((rate === 29 ? 30 : rate) * 40)];
    expect(parseSequence(midiFile([events], { division: smpteDivision(rate, 40) })).lengthUs).toBe(lengthUs);
  });

  test('tracks merge by time, and keep the order of the file within a tick', () => {
    const tracks = [30, 10, 10, 0, 20].map((tick, channel) => [[tick, 0xc0 | channel, 1]]);
    expect(eventsOf(midiFile(tracks)).map(([, status]) => status & 15)).toEqual([3, 1, 2, 4, 0]);
  });
});

describe('odd files', () => {
  test.each(
    Object.entries({
      'a RIFF wrapper': riffMidi(PLAIN),
      'a MacBinary header': Buffer.concat([Buffer.alloc(128), PLAIN]),
      'an unknown chunk': Buffer.concat([HEADER, chunk('XFIH', Buffer.from('MTrk')), track(TUNE)]),
      'a longer header': Buffer.concat([
        chunk('MThd', Buffer.concat([HEADER.subarray(8), Buffer.alloc(4)])),
        track(TUNE),
      ]),
      'padding at the end': Buffer.concat([PLAIN, Buffer.alloc(40, 0x1a)]),
      'another file appended': Buffer.concat([PLAIN, PLAIN]),
      'no End of Track': PLAIN.subarray(0, -4),
      'too many tracks declared': patched(PLAIN, 11, 9),
      'a track size that is too large': patched(PLAIN, 18, 0x7f),
      'a track size of zero': patched(PLAIN, 21, 0),
      'stray system messages': midiFile([[[0, 0xf8], [0, 0xf2, 1, 2], ...TUNE]]),
      'a tempo of zero': midiFile([[meta(0, 0x51, [0, 0, 0]), ...TUNE]]),
    }),
  )('a file with %s reads like a clean one', (_, file) => expect(eventsOf(file)).toEqual(eventsOf(PLAIN)));

  test('running status outlasts a meta event, and velocity 0 ends a note', () => {
    expect(eventsOf(midiFile([[[0, 0x91, 60, 90], meta(0, 1, 'x'), [5, 60, 0]]]))).toEqual([
      [0, 0x91, 60, 90],
      [5, 0x81, 60, 64],
    ]);
  });

  test('SysEx packets are joined', () => {
    const file = midiFile([
      [
        [0, 0xf0, 2, 0x43, 1],
        [5, 0xf7, 2, 2, 0xf7],
      ],
    ]);
    expect(parseSequence(file).sysex).toEqual([Buffer.of(0xf0, 0x43, 1, 2, 0xf7)]);
  });

  test.each([
    [/no MIDI header/, Buffer.from('Not a song')],
    [/cut short/, PLAIN.subarray(0, 10)],
    [/no tracks/, HEADER],
    [/division of zero/, midiFile([TUNE], { division: 0 })],
    [/no SMPTE rate/, midiFile([TUNE], { division: smpteDivision(50, 4) })],
    [/more than 24 hours/, midiFile([[rest(0xfffffff)]])],
  ])('a file is refused with %s', (cause, file) => expect(() => parseSequence(file)).toThrow(cause));
});

const texts = (type: number, ...syllables: (string | number[])[]) => syllables.map((text) => meta(100, type, text));
const KARAOKE = midiFile([
  texts(1, '@KMIDI KARAOKE FILE', '@TSong', '@TSinger', '\\Row', ' your', ' boat', '/Gent', 'ly'),
]);

describe('words', () => {
  const linesOf = (file: Buffer) =>
    readWords(parseSequence(file)).lines.map((line) =>
      line
        .map(({ text }) => text)
        .join('')
        .trim(),
    );

  test('Soft Karaoke', () => expect(linesOf(KARAOKE)).toEqual(['Row your boat', 'Gently']));

  test('lyric events with line ends', () =>
    expect(linesOf(midiFile([texts(5, 'Row ', 'on\r', 'Gent', 'ly\n')]))).toEqual(['Row on', 'Gently']));

  test("a score's hyphens", () =>
    expect(linesOf(midiFile([texts(5, 'Mer-', 'ri-', 'ly', 'now')]))).toEqual(['Merrily now']));

  test('plain comments are no lyrics', () => expect(linesOf(midiFile([texts(1, 'Made in 1993')]))).toEqual([]));

  test.each(['utf8', 'latin1'] as const)('%s', (encoding) => {
    const syllables = ['Ma', 'ña', 'na ', 'se', 'rá'].map((text) => [...Buffer.from(text, encoding)]);
    expect(linesOf(midiFile([texts(5, ...syllables)]))).toEqual(['Mañana será']);
  });
});

test('facts and levels need no playing', () => {
  const swell = midiFile([[...note(0, 60, 5000, 0, 50), ...note(0, 60, 5000, 0, 100)]]);
  const tagged = riffMidi(PLAIN, { INAM: 'Fifth', IART: 'Beethoven' });
  const folder = tempFolder({ 'a.kar': KARAOKE, 'b.mid': swell, 'c.rmi': tagged });
  expect(readMidiFacts(path.join(folder, 'a.kar'))).toEqual({ title: 'Song', artist: 'Singer', lengthMs: 800 });
  expect(readMidiFacts(path.join(folder, 'c.rmi'))).toEqual({ title: 'Fifth', artist: 'Beethoven', lengthMs: 1000 });
  expect(midiLevels(path.join(folder, 'b.mid'), 2)).toEqual([expect.closeTo(0.25), 1]);
});

test('damaged files give a sound sequence or a named error', async () => {
  const busy = midiFile([[tempo(0, 90), sysex(0, 0x7e, 0x7f, 9, 1), [0, 0xb0, 64, 127], [0, 0xb0, 6, 3]], TUNE]);
  await fuzz(
    [PLAIN, busy, KARAOKE, riffMidi(busy, { INAM: 'Name' })],
    (bytes) => {
      const sequence = parseSequence(bytes);
      const { timesUs, lengthUs } = sequence;
      expect(timesUs.every((timeUs, at) => timeUs >= (timesUs[at - 1] ?? 0) && timeUs <= lengthUs)).toBe(true);
      readWords(sequence);
      const chase = new Chase(sequence);
      chase.moveTo(timesUs.length);
      chase.settings();
    },
    { rounds: 600 },
  );
});
