import { midiFile, part, text, trackName } from './midi-file.mjs';

const SEMITONES = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };
const keyOf = (name) => 12 * (Number(name[1]) + 1) + SEMITONES[name[0]];

/** Reads "C4:2 -:1 E4": a pitch or a rest, then its length in units of `unitBeats` (1 unless given). */
function melody(score, { from = 0, unitBeats = 1, velocity = 88 } = {}) {
  let beat = from;
  return score
    .trim()
    .split(/\s+/)
    .flatMap((word) => {
      const [name, units = 1] = word.split(':');
      const start = beat;
      beat += units * unitBeats;
      return name === '-' ? [] : [[start, beat - start, keyOf(name), velocity]];
    });
}

/** Bass note first. */
const CHORDS = {
  C: 'C2 C3 G3 C4 E4',
  G: 'G2 G2 D3 B3 D4',
  Am: 'A2 A2 E3 A3 C4',
  Em: 'E2 E3 G3 B3 E4',
  F: 'F2 F3 A3 C4 F4',
};

/** Calls `play(beat, keys, bar)` for each bar of a chord progression. */
const eachBar = (progression, barBeats, play) =>
  progression.split(' ').flatMap((name, bar) => play(bar * barBeats, CHORDS[name].split(' ').map(keyOf), bar));

const arpeggio = (order, stepBeats) => (beat, keys) =>
  order.map((index, step) => [beat + step * stepBeats, stepBeats * 2, keys[index], step === 0 ? 78 : 62]);

export function sunrise() {
  const chords = 'C F C G Am F C Em F G C C';
  const tune = `-:8  E5:1.5 G5:0.5 E5 C5  D5:3 B4  C5:1.5 E5:0.5 A5 G5  F5:2 A4 C5
    E5:1.5 G5:0.5 C6:2  B5 G5 E5:2  A5:1.5 G5:0.5 F5 E5  D5:2 G5 D5  C5:4`;
  const last = (beat, keys) => keys.slice(1).map((key, step) => [beat + step / 8, 3, key, 60]);
  return midiFile({
    heading: [trackName('Canyon Sunrise')],
    beatsPerMinute: 92,
    beats: 50,
    tracks: [
      part('Piano', { channel: 0, program: 0, volume: 118 }, melody(tune)),
      part(
        'Guitar',
        { channel: 1, program: 24, pan: 40 },
        eachBar(chords, 4, (beat, keys, bar) =>
          (bar < 11 ? arpeggio([1, 2, 3, 4, 2, 3, 4, 3], 0.5) : last)(beat, keys),
        ),
      ),
      part(
        'Strings',
        { channel: 2, program: 49, volume: 62, pan: 88 },
        eachBar(chords, 4, (beat, keys, bar) => (bar < 4 ? [] : keys.slice(2).map((key) => [beat, 4, key, 64]))),
      ),
      part(
        'Bass',
        { channel: 3, program: 32, volume: 92 },
        eachBar(chords, 4, (beat, [bass], bar) => (bar < 2 ? [] : [[beat, 4, bass, 76]])),
      ),
    ],
  });
}

/** The traditional round, sung twice, with the second voice coming in the second time. A beat is a dotted crotchet. */
export function rowYourBoat() {
  const tune = `C5:3 C5:3 C5:2 D5 E5:3  E5:2 D5 E5:2 F5 G5:6
    C6 C6 C6 G5 G5 G5 E5 E5 E5 C5 C5 C5  G5:2 F5 E5:2 D5 C5:6`;
  // A backslash starts a verse, and a slash a line.
  const syllables = [
    '\\Row,| row,| row| your| boat',
    '/Gent|ly| down| the| stream.',
    '/Mer|ri|ly,| mer|ri|ly,| mer|ri|ly,| mer|ri|ly,',
    '/Life| is| but| a| dream.',
  ].flatMap((line) => line.split('|'));
  const verse = (from, velocity) => melody(tune, { from, unitBeats: 1 / 3, velocity });
  const sung = [...verse(4, 96), ...verse(20, 96)];
  const chords = 'C G C C C C C C G C C C C C C C G C G C';
  return midiFile({
    heading: [trackName('Row, Row, Row Your Boat'), text(0, '@KMIDI KARAOKE FILE')],
    beatsPerMinute: 88,
    beats: 42,
    tracks: [
      [
        trackName('Words'),
        ...['@LENGL', '@TRow, Row, Row Your Boat', '@TTraditional'].map((line) => text(0, line)),
        ...sung.map(([beat], index) => text(beat, syllables[index % syllables.length])),
      ],
      part('Tune', { channel: 0, program: 73, volume: 110 }, sung),
      part('Second voice', { channel: 1, program: 11, pan: 96 }, verse(24, 80)),
      part('Harp', { channel: 2, program: 46, pan: 36 }, eachBar(chords, 2, arpeggio([1, 2, 3, 4, 3, 2], 1 / 3))),
      part(
        'Bass',
        { channel: 3, program: 32 },
        eachBar(chords, 2, (beat, [bass]) => [[beat, 2, bass, 80]]),
      ),
      part(
        'Shaker',
        { channel: 9, program: 0, volume: 70 },
        Array.from({ length: 36 }, (_, beat) => [beat + 4, 0.3, 70, beat % 2 ? 52 : 72]),
      ),
    ],
  });
}

export function chime() {
  const notes = melody('G5 C6 E6:6', { unitBeats: 0.25 });
  return midiFile({
    heading: [],
    beatsPerMinute: 120,
    beats: 2,
    tracks: [part('', { channel: 0, program: 8 }, notes)],
  });
}
