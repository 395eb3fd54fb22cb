import { MCI_FORMAT_MILLISECONDS } from './constants/index.js';
import type { Worded } from './reply.js';

/** Converts between what commands say and positions in the medium's own unit. */
export interface TimeFormat {
  /** An `MCI_FORMAT_` number, and the word that `status … time format` prints. */
  readonly id: number;
  readonly name: string;
  /** May throw MCIERR_OUTOFRANGE for a value that names no position at all. */
  toPosition(value: number): number;
  fromPosition(position: number): number | Worded;
  /** For formats in which a length is not written like a position. */
  fromLength?(length: number): number | Worded;
}

/** A format that counts `count` for every `positions` of the medium's own unit, to the nearest. */
export function proportionalFormat(id: number, name: string, count: number, positions: number): TimeFormat {
  return {
    id,
    name,
    toPosition: (value) => Math.round((value * positions) / count),
    fromPosition: (position) => Math.round((position * count) / positions),
  };
}

export function millisecondsFormat(positionsPerSecond: number): TimeFormat {
  return proportionalFormat(MCI_FORMAT_MILLISECONDS, 'milliseconds', 1000, positionsPerSecond);
}

// Packed times hold their first field in the lowest byte, so they cannot be compared or subtracted as numbers.
const pack = (...fields: number[]): number => fields.reduceRight((packed, field) => packed * 256 + (field & 0xff), 0);
const byte =
  (index: number) =>
  (packed: number): number =>
    (packed >>> (8 * index)) & 0xff;

export const MCI_MAKE_MSF = (minutes: number, seconds: number, frames: number): number =>
  pack(minutes, seconds, frames);
export const MCI_MSF_MINUTE = byte(0);
export const MCI_MSF_SECOND = byte(1);
export const MCI_MSF_FRAME = byte(2);

export const MCI_MAKE_HMS = (hours: number, minutes: number, seconds: number): number => pack(hours, minutes, seconds);
export const MCI_HMS_HOUR = byte(0);
export const MCI_HMS_MINUTE = byte(1);
export const MCI_HMS_SECOND = byte(2);

/** SMPTE times (hours, minutes, seconds, frames) pack the same way. */
export const MCI_MAKE_TMSF = (track: number, minutes: number, seconds: number, frames: number): number =>
  pack(track, minutes, seconds, frames);
export const MCI_TMSF_TRACK = byte(0);
export const MCI_TMSF_MINUTE = byte(1);
export const MCI_TMSF_SECOND = byte(2);
export const MCI_TMSF_FRAME = byte(3);
