// Just enough of a Standard MIDI File writer for the samples. Times are in beats.
const TICKS_PER_BEAT = 480;

function variableLength(value) {
  const bytes = [value & 0x7f];
  for (let rest = value >> 7; rest > 0; rest >>= 7) bytes.unshift((rest & 0x7f) | 0x80);
  return bytes;
}

function chunk(name, bytes) {
  const header = Buffer.from(`${name}size`);
  header.writeUInt32BE(bytes.length, 4);
  return Buffer.concat([header, Buffer.from(bytes)]);
}

const meta = (beat, type, bytes) => ({ beat, bytes: [0xff, type, ...variableLength(bytes.length), ...bytes] });

export const text = (beat, words) => meta(beat, 0x01, Buffer.from(words, 'latin1'));
export const trackName = (name) => meta(0, 0x03, Buffer.from(name, 'latin1'));

/** One instrument's track. Each note is `[beat, beats, key, velocity]`; `program` counts from 0. */
export function part(name, { channel, program, volume = 100, pan = 64 }, notes) {
  const controllers = [
    [7, volume],
    [10, pan],
    [91, 70],
  ];
  return [
    trackName(name),
    { beat: 0, bytes: [0xc0 | channel, program] },
    ...controllers.map((setting) => ({ beat: 0, bytes: [0xb0 | channel, ...setting] })),
    ...notes.flatMap(([beat, beats, key, velocity]) => [
      { beat, bytes: [0x90 | channel, key, velocity] },
      { beat: beat + beats * 0.97, bytes: [0x80 | channel, key, 0] },
    ]),
  ];
}

export function midiFile({ heading, beatsPerMinute, beats, tracks }) {
  const tempo = Buffer.alloc(3);
  tempo.writeUIntBE(Math.round(60e6 / beatsPerMinute), 0, 3);
  const all = [[...heading, meta(0, 0x51, tempo)], ...tracks].map((events) => {
    let lastTick = 0;
    const bytes = [...events.toSorted((a, b) => a.beat - b.beat), meta(beats, 0x2f, [])].flatMap((event) => {
      const delta = Math.round(event.beat * TICKS_PER_BEAT) - lastTick;
      lastTick += delta;
      return [...variableLength(delta), ...event.bytes];
    });
    return chunk('MTrk', bytes);
  });
  return Buffer.concat([chunk('MThd', [0, 1, 0, all.length, TICKS_PER_BEAT >> 8, TICKS_PER_BEAT & 0xff]), ...all]);
}
