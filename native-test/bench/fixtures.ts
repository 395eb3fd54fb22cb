import { midiFile, part } from '../../scripts/assets/midi-file.mjs';
import type { Bench } from './harness/bench.js';

/** A stereo tone at CD quality, in the format that the name's extension asks for. It is loud from its first sample. */
export function toneFile(bench: Bench, name: string, seconds: number): Promise<string> {
  const second = 'aevalsrc=0.5*cos(2*PI*440*t):s=44100:d=1,aloop=-1:44100';
  return bench.encode(name, '-f', 'lavfi', '-i', second, '-ac', '2', '-t', String(seconds));
}

const BEATS_PER_SECOND = 2;
const PROGRAMS = [0, 4, 11, 19, 24, 27, 33, 40, 48, 0, 52, 56, 61, 65, 73, 89];
const DRUM_CHANNEL = 9;
const SCALE = [0, 2, 4, 7, 9, 12, 14, 16];

export const DENSE_NOTES_PER_SECOND = PROGRAMS.length * 2 * 2 * BEATS_PER_SECOND;

/** Sixteen instruments, each playing two notes on every half beat. */
export function denseSong(seconds: number): Buffer {
  const beats = seconds * BEATS_PER_SECOND;
  const tracks = PROGRAMS.map((program, channel) => {
    const lowestKey = channel === DRUM_CHANNEL ? 36 : 48 + (channel % 3) * 7;
    const notes = Array.from({ length: beats * 4 }, (_, index) => {
      const key = lowestKey + SCALE[(index * 3 + channel) % SCALE.length];
      return [Math.floor(index / 2) / 2, 0.5, key, 60 + ((index * 7) % 40)];
    });
    return part(`Part ${channel + 1}`, { channel, program, volume: 80, pan: channel * 8 }, notes);
  });
  return midiFile({ heading: [], beatsPerMinute: BEATS_PER_SECOND * 60, beats, tracks });
}
