// What can be told of a MIDI file without playing it.
import { decodeText } from '../text.js';
import { CHANNEL_COUNT, CONTROL, Controller, DEFAULT_VOLUME, NOTE_ON } from './messages.js';
import { channelOf, firstOf, kindOf, secondOf } from './messages.js';
import { readSequence, type Sequence } from './sequence.js';
import { MAX_TEXT_BYTES, readWords, type Words } from './words.js';

export interface MidiTags {
  title?: string;
  artist?: string;
  copyright?: string;
}

/** A struck note's power is taken to halve in this time. */
const POWER_HALF_LIFE_US = 200_000;

export function tagsOf({ trackCount, info }: Sequence, { titles, name, copyright }: Words): MidiTags {
  const tag = (id: string): string | undefined => {
    const bytes = info.get(id)?.subarray(0, MAX_TEXT_BYTES);
    return (bytes && decodeText(bytes).split('\0')[0].trim()) || undefined;
  };
  // With several tracks, the first is often named for what it does, such as "Conductor".
  const ownName = (trackCount === 1 && name) || undefined;
  const [title = tag('INAM') ?? tag('DISP') ?? ownName, artist = tag('IART')] = titles;
  return { title, artist, copyright: copyright || tag('ICOP') };
}

export function readMidiFacts(path: string): MidiTags & { lengthMs: number } {
  const sequence = readSequence(path);
  return { ...tagsOf(sequence, readWords(sequence)), lengthMs: sequence.lengthUs / 1000 };
}

/** How loud each of some equal slices will be, judged by its notes. The loudest is 1. */
export function midiLevels(path: string, sliceCount: number): number[] {
  const { messages, timesUs, lengthUs } = readSequence(path);
  const sliceUs = lengthUs / sliceCount;
  const decay = 2 ** (-sliceUs / POWER_HALF_LIFE_US);
  const volumes = new Array<number>(CHANNEL_COUNT).fill(DEFAULT_VOLUME);
  let [index, power] = [0, 0];
  const levels = Array.from({ length: sliceCount }, (_, slice) => {
    for (power *= decay; timesUs[index] < (slice + 1) * sliceUs; index++) {
      const message = messages[index];
      const [kind, channel] = [kindOf(message), channelOf(message)];
      if (kind === CONTROL && firstOf(message) === Controller.volume) volumes[channel] = secondOf(message);
      // Amplitude follows the square of velocity and of volume.
      else if (kind === NOTE_ON) power += (secondOf(message) * volumes[channel]) ** 4;
    }
    return Math.sqrt(power);
  });
  const loudest = Math.max(1, ...levels);
  return levels.map((level) => level / loudest);
}
