import type { Command } from '../../mci/command.js';
import * as mci from '../../mci/constants/index.js';
import { MciError } from '../../mci/errors.js';
import { word, type Reply } from '../../mci/reply.js';
import { millisecondsFormat, proportionalFormat, type TimeFormat } from '../../mci/time-formats.js';
import type { PcmLayout, SampleEncoding } from '../../media/sound/raw-source.js';
import type { WaveFormat } from '../../media/sound/wave-header.js';

export const MIN_RECORDING_RATE_HZ = 1000;
export const MAX_RECORDING_RATE_HZ = 384_000;

export const FORMAT_FLAGS =
  mci.MCI_WAVE_SET_FORMATTAG |
  mci.MCI_WAVE_SET_CHANNELS |
  mci.MCI_WAVE_SET_SAMPLESPERSEC |
  mci.MCI_WAVE_SET_BITSPERSAMPLE |
  mci.MCI_WAVE_SET_BLOCKALIGN |
  mci.MCI_WAVE_SET_AVGBYTESPERSEC;

const ENCODINGS: Partial<Record<number, SampleEncoding>> = { 8: 'u8', 16: 's16', 24: 's24', 32: 's32' };

const STATUS_FIELDS: Partial<Record<number, keyof WaveFormat>> = {
  [mci.MCI_WAVE_STATUS_FORMATTAG]: 'formatTag',
  [mci.MCI_WAVE_STATUS_CHANNELS]: 'channelCount',
  [mci.MCI_WAVE_STATUS_SAMPLESPERSEC]: 'sampleRateHz',
  [mci.MCI_WAVE_STATUS_BITSPERSAMPLE]: 'bitsPerSample',
  [mci.MCI_WAVE_STATUS_BLOCKALIGN]: 'blockAlignBytes',
  [mci.MCI_WAVE_STATUS_AVGBYTESPERSEC]: 'bytesPerSecond',
};

/** Answers an item of `status` that is about the format; undefined for any other. */
export function formatStatus(format: WaveFormat, item: number): Reply {
  const field = STATUS_FIELDS[item];
  if (field === 'formatTag' && format.formatTag === mci.WAVE_FORMAT_PCM) return word(format.formatTag, 'pcm');
  return field && format[field];
}

export function waveTimeFormats({ sampleRateHz, bytesPerSecond }: WaveFormat): TimeFormat[] {
  const bytes = proportionalFormat(mci.MCI_FORMAT_BYTES, 'bytes', bytesPerSecond || sampleRateHz, sampleRateHz);
  return [
    millisecondsFormat(sampleRateHz),
    proportionalFormat(mci.MCI_FORMAT_SAMPLES, 'samples', 1, 1),
    // A byte in the middle of a sample belongs to that sample.
    { ...bytes, toPosition: (value) => Math.floor((value * sampleRateHz) / (bytesPerSecond || sampleRateHz)) },
  ];
}

/**
 * The layout after a `set`. Alignment and byte rate always follow from the other fields: programs set them before
 * those, after them, or wrongly, and Windows' trust in them is what gave garbled recordings.
 */
export function layoutAfter(command: Command, layout: PcmLayout): PcmLayout {
  const given = (
    flag: number,
    field: string,
    isValid: (value: number) => boolean,
    rule: string,
  ): number | undefined => {
    const value = command.optionalInteger(flag, field);
    if (value === undefined || isValid(value)) return value;
    throw new MciError('OUTOFRANGE', `${rule}, not ${value}.`);
  };
  const isPositive = (value: number): boolean => value > 0;
  given(mci.MCI_WAVE_SET_FORMATTAG, 'wFormatTag', (tag) => tag === mci.WAVE_FORMAT_PCM, 'The format tag must be pcm');
  given(mci.MCI_WAVE_SET_BLOCKALIGN, 'nBlockAlign', isPositive, 'alignment must be above 0');
  given(mci.MCI_WAVE_SET_AVGBYTESPERSEC, 'nAvgBytesPerSec', isPositive, 'bytespersec must be above 0');
  const channels = given(mci.MCI_WAVE_SET_CHANNELS, 'nChannels', (n) => n === 1 || n === 2, 'channels must be 1 or 2');
  const bits = given(
    mci.MCI_WAVE_SET_BITSPERSAMPLE,
    'wBitsPerSample',
    (n) => n in ENCODINGS,
    'bitspersample must be 8, 16, 24 or 32',
  );
  const rateHz = given(
    mci.MCI_WAVE_SET_SAMPLESPERSEC,
    'nSamplesPerSec',
    (rate) => rate >= MIN_RECORDING_RATE_HZ && rate <= MAX_RECORDING_RATE_HZ,
    `samplespersec must be from ${MIN_RECORDING_RATE_HZ} to ${MAX_RECORDING_RATE_HZ}`,
  );
  return {
    isBigEndian: false,
    encoding: ENCODINGS[bits ?? 0] ?? layout.encoding,
    channelCount: channels ?? layout.channelCount,
    sampleRateHz: rateHz ?? layout.sampleRateHz,
  };
}
