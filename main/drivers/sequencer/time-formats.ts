// The sequencer's time formats. Its positions are microseconds at the file's own tempo.
import * as mci from '../../mci/constants/index.js';
import { MciError } from '../../mci/errors.js';
import { colonized, word, type Worded } from '../../mci/reply.js';
import { MCI_MAKE_TMSF, millisecondsFormat, type TimeFormat } from '../../mci/time-formats.js';
import type { Division, SmpteRate } from '../../media/midi/container.js';
import type { Sequence } from '../../media/midi/sequence.js';
import { framesPerSecond } from '../../media/midi/tempo-map.js';

const SMPTE = {
  24: { id: mci.MCI_FORMAT_SMPTE_24, name: 'smpte 24', division: word(mci.MCI_SEQ_DIV_SMPTE_24, 'SMPTE 24 Frame') },
  25: { id: mci.MCI_FORMAT_SMPTE_25, name: 'smpte 25', division: word(mci.MCI_SEQ_DIV_SMPTE_25, 'SMPTE 25 Frame') },
  30: { id: mci.MCI_FORMAT_SMPTE_30, name: 'smpte 30', division: word(mci.MCI_SEQ_DIV_SMPTE_30, 'SMPTE 30 Frame') },
  29: {
    id: mci.MCI_FORMAT_SMPTE_30DROP,
    name: 'smpte 30 drop',
    division: word(mci.MCI_SEQ_DIV_SMPTE_30DROP, 'SMPTE 30 Drop Frame'),
  },
};
const RATES: SmpteRate[] = [24, 25, 30, 29];

// Drop-frame time skips the numbers 0 and 1 at the start of nine minutes in ten.
const DROP_MINUTE_FRAMES = 60 * 30 - 2;
const DROP_TEN_MINUTES_FRAMES = 10 * DROP_MINUTE_FRAMES + 2;

export function divisionReply(division: Division): Worded {
  return division.kind === 'ppqn' ? word(mci.MCI_SEQ_DIV_PPQN, 'PPQN') : SMPTE[division.rate].division;
}

/**
 * The file's own format comes first.
 * @param offset Gives the packed SMPTE time at which the file starts.
 */
export function sequenceTimeFormats({ division, tempoMap }: Sequence, offset: () => number): TimeFormat[] {
  const rates = division.kind === 'smpte' ? [...new Set([division.rate, ...RATES])] : RATES;
  const formats = [...rates.map((rate) => smpteFormat(rate, offset)), millisecondsFormat(1e6)];
  if (division.kind === 'smpte') return formats;
  const sixteenthTicks = division.ticksPerQuarter / 4;
  const songPointer: TimeFormat = {
    id: mci.MCI_SEQ_FORMAT_SONGPTR,
    name: 'song pointer',
    toPosition: (sixteenths) => tempoMap.toUs(sixteenths * sixteenthTicks),
    fromPosition: (timeUs) => Math.floor(tempoMap.toTick(timeUs) / sixteenthTicks),
  };
  return [songPointer, ...formats];
}

/** Throws unless a packed time is one that a clock at this rate can show. */
export function assertSmpteTime(packed: number, rate: SmpteRate): void {
  const [hours, minutes, seconds, frames] = fieldsOf(packed);
  if (hours < 24 && minutes < 60 && seconds < 60 && frames < numbersPerSecond(rate)) return;
  const last = `23:59:59:${numbersPerSecond(rate) - 1}`;
  throw new MciError('OUTOFRANGE', `${colonized(packed, 4).text} is no SMPTE time; its fields run up to ${last}.`);
}

function smpteFormat(rate: SmpteRate, offset: () => number): TimeFormat {
  const frameUs = 1e6 / framesPerSecond(rate);
  const frameAt = (timeUs: number): number => Math.floor((timeUs + 1) / frameUs);
  return {
    id: SMPTE[rate].id,
    name: SMPTE[rate].name,
    toPosition(packed) {
      assertSmpteTime(packed, rate);
      return Math.round((toFrame(packed, rate) - toFrame(offset(), rate)) * frameUs);
    },
    fromPosition: (timeUs) => fromFrame(frameAt(timeUs) + toFrame(offset(), rate), rate),
    fromLength: (lengthUs) => fromFrame(frameAt(lengthUs), rate),
  };
}

const numbersPerSecond = (rate: SmpteRate): number => (rate === 29 ? 30 : rate);
const fieldsOf = (packed: number): number[] => [0, 8, 16, 24].map((shift) => (packed >>> shift) & 0xff);

function toFrame(packed: number, rate: SmpteRate): number {
  const [hours, minute, seconds, frames] = fieldsOf(packed);
  const minutes = hours * 60 + minute;
  const inMinute = seconds * numbersPerSecond(rate) + frames;
  if (rate !== 29) return minutes * 60 * rate + inMinute;
  // A number that is skipped stands for the next one that is not.
  return minutes * DROP_MINUTE_FRAMES + 2 * Math.floor(minutes / 10) + Math.max(inMinute, minutes % 10 ? 2 : 0);
}

function fromFrame(frame: number, rate: SmpteRate): Worded {
  const tens = Math.floor(frame / DROP_TEN_MINUTES_FRAMES);
  const shortMinutes = 9 * tens + Math.floor(Math.max(0, (frame % DROP_TEN_MINUTES_FRAMES) - 2) / DROP_MINUTE_FRAMES);
  const number = rate === 29 ? frame + 2 * shortMinutes : frame;
  const seconds = Math.floor(number / numbersPerSecond(rate));
  const minutes = Math.floor(seconds / 60);
  return colonized(
    MCI_MAKE_TMSF(Math.floor(minutes / 60), minutes % 60, seconds % 60, number % numbersPerSecond(rate)),
    4,
  );
}
