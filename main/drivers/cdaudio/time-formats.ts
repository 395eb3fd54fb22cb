import * as mci from '../../mci/constants/index.js';
import { MciError } from '../../mci/errors.js';
import { colonized, type Worded } from '../../mci/reply.js';
import * as packed from '../../mci/time-formats.js';
import { framesToSectors, sectorsToFrames } from '../../media/cd/audio-map.js';
import {
  FIRST_SECTOR,
  fromMsf,
  SECTORS_PER_SECOND,
  toMsf,
  trackAt,
  type Disc,
  type Track,
} from '../../media/cd/disc.js';

export function findTrack({ tracks }: Disc, number: number): Track {
  const track = tracks.find((each) => each.number === number);
  if (track) return track;
  const range = `${tracks[0].number} to ${tracks.at(-1)!.number}`;
  throw new MciError('OUTOFRANGE', `There is no track ${number}; the disc has tracks ${range}.`);
}

/** Sectors in the low three bytes of a packed time. */
export function unpackMsf(value: number): number {
  const [minutes, seconds, frames] = [packed.MCI_MSF_MINUTE, packed.MCI_MSF_SECOND, packed.MCI_MSF_FRAME].map((field) =>
    field(value),
  );
  if (seconds < 60 && frames < SECTORS_PER_SECOND) return fromMsf(minutes, seconds, frames);
  throw new MciError('OUTOFRANGE', `${colonized(value, 3).text} is no time: seconds run to 59 and frames to 74.`);
}

const msf = (sectors: number): Worded => colonized(packed.MCI_MAKE_MSF(...toMsf(sectors)), 3);
/** Windows adds one, so that converting back, which rounds down, finds the same sector. */
const milliseconds = (sectors: number): number => Math.floor((sectors * 1000) / SECTORS_PER_SECOND) + 1;

/** Sound before the first track is called track 0, as rippers call a hidden track. */
function tmsfFormat(disc: Disc): SectorFormat {
  const hasHiddenTrack = disc.tracks[0].startSector > FIRST_SECTOR;
  return {
    toSector(value) {
      const number = packed.MCI_TMSF_TRACK(value);
      return (
        (number === 0 && hasHiddenTrack ? FIRST_SECTOR : findTrack(disc, number).startSector) + unpackMsf(value >>> 8)
      );
    },
    fromSector(sector) {
      const track = trackAt(disc, sector);
      const [number, start] = sector < track.startSector ? [0, FIRST_SECTOR] : [track.number, track.startSector];
      return colonized(packed.MCI_MAKE_TMSF(number, ...toMsf(sector - start)), 4);
    },
    fromLength: msf,
  };
}

interface SectorFormat {
  toSector(value: number): number;
  fromSector(sector: number): number | Worded;
  fromLength(sectors: number): number | Worded;
}

/** The formats of a disc, whose positions are addresses counted in frames. MSF comes first, as the default. */
export function cdTimeFormats(disc: Disc, sampleRateHz: number): packed.TimeFormat[] {
  const format = (id: number, name: string, { toSector, fromSector, fromLength }: SectorFormat): packed.TimeFormat => ({
    id,
    name,
    toPosition: (value) => sectorsToFrames(toSector(value), sampleRateHz),
    // Playing runs to the lead-out, but no command may name it, so none is told of it either.
    fromPosition: (position) => fromSector(Math.min(framesToSectors(position, sampleRateHz), disc.leadOutSector - 1)),
    fromLength: (length) => fromLength(Math.round((length * SECTORS_PER_SECOND) / sampleRateHz)),
  });
  return [
    format(mci.MCI_FORMAT_MSF, 'msf', { toSector: unpackMsf, fromSector: msf, fromLength: msf }),
    format(mci.MCI_FORMAT_TMSF, 'tmsf', tmsfFormat(disc)),
    format(mci.MCI_FORMAT_MILLISECONDS, 'milliseconds', {
      toSector: (value) => Math.floor(((value - 1) * SECTORS_PER_SECOND + 500) / 1000),
      fromSector: milliseconds,
      fromLength: milliseconds,
    }),
  ];
}
