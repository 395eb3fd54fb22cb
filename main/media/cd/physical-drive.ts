import { MciError } from '../../mci/errors.js';
import type { AudioRun } from './audio-map.js';
import {
  type Credits,
  type Disc,
  FIRST_SECTOR,
  FRAMES_PER_SECTOR,
  MAX_TRACK_NUMBER,
  SECTORS_PER_SECOND,
  type Track,
  validUpc,
} from './disc.js';
import * as cdio from './libcdio.js';

/** The lead-out, lead-in and pregap between two sessions. An enhanced CD's last song seems this much too long. */
const SESSION_GAP_SECTORS = 11_400;
/** Before a data track of the same session lies its own pregap, which is data too. */
const DATA_PREGAP_SECTORS = 2 * SECTORS_PER_SECOND;
const TRAY_OPEN = 1;

/** The machine's CD drives. Throws an MciError that says how to get libcdio where it is missing. */
export async function listCdDrives(): Promise<string[]> {
  return cdio.loadLibcdio().devices();
}

/** Where a disc in a drive has sound. Its table of contents does not give the gaps, so they follow the standard. */
export function audioRunsOf(disc: Disc, lastSessionSector: number): AudioRun[] {
  return disc.tracks.flatMap((first, index) => {
    // Neighbouring songs make one run, so that the drive is opened once and reads straight through them.
    if (!first.isAudio || disc.tracks[index - 1]?.isAudio) return [];
    const data = disc.tracks.slice(index).find((track) => !track.isAudio);
    const dataGap = data?.startSector === lastSessionSector ? SESSION_GAP_SECTORS : DATA_PREGAP_SECTORS;
    const startSector = index === 0 ? FIRST_SECTOR : first.startSector;
    const sectorCount = (data ? data.startSector - dataGap : disc.leadOutSector) - startSector;
    return sectorCount > 0 ? { startSector, sectorCount, frameCount: sectorCount * FRAMES_PER_SECTOR } : [];
  });
}

/** A drive, or an image that libcdio can read as one. Calls that wait on the hardware run off the thread. */
export class PhysicalDrive {
  readonly #library = cdio.loadLibcdio();

  constructor(readonly device: string) {}

  /** Undefined when the drive is empty or its disc is blank. */
  async readDisc(): Promise<{ disc: Disc; runs: AudioRun[] } | undefined> {
    return this.#use(async (cd) => {
      const library = this.#library;
      // The first of these reads the table of contents; the calls for each track answer from memory.
      const first = await cdio.offThread(library.firstTrack, cd);
      const count = first > MAX_TRACK_NUMBER ? 0 : library.trackCount(cd);
      if (count === 0 || first + count - 1 > MAX_TRACK_NUMBER) return undefined;
      const text = await cdio.offThread(library.cdText, cd);
      const credits = (track: number): Credits => ({
        title: (text && library.cdTextField(text, cdio.CDTEXT_FIELD_TITLE, track)) || undefined,
        performer: (text && library.cdTextField(text, cdio.CDTEXT_FIELD_PERFORMER, track)) || undefined,
      });
      const tracks = Array.from({ length: count }, (_, index): Track => {
        const number = first + index;
        const isAudio = library.trackFormat(cd, number) === cdio.TRACK_FORMAT_AUDIO;
        return { number, isAudio, startSector: library.trackAddress(cd, number), ...credits(number) };
      });
      const upc = validUpc(library.takeString(await cdio.offThread(library.catalogNumber, cd)));
      const disc = { tracks, leadOutSector: library.trackAddress(cd, cdio.LEAD_OUT_TRACK), upc, ...credits(0) };
      const session = new Int32Array(1);
      await cdio.offThread(library.lastSession, cd, session);
      return { disc, runs: audioRunsOf(disc, session[0] + FIRST_SECTOR) };
    });
  }

  /** What somebody may have done at the drive's own button. */
  async sense(): Promise<{ isDoorOpen: boolean; hasChanged: boolean }> {
    const sensed = await this.#use(async (cd) => ({
      hasChanged: (await cdio.offThread(this.#library.mediaChanged, cd)) === 1,
      isDoorOpen: (await cdio.offThread(this.#library.trayStatus, cd)) === TRAY_OPEN,
    }));
    return sensed ?? { isDoorOpen: false, hasChanged: true };
  }

  async moveDoor(isOpen: boolean): Promise<void> {
    const { eject, closeTray } = this.#library;
    const result = await (isOpen ? cdio.offThread(eject, this.device) : cdio.offThread(closeTray, this.device, null));
    if (result === 0) return;
    const advice = isOpen ? 'Another program may be using it.' : 'It may have to be pushed shut.';
    throw new MciError('HARDWARE', `The door of "${this.device}" did not ${isOpen ? 'open' : 'close'}. ${advice}`);
  }

  /** The drive is held only for the length of a job, so that its button and other programs keep working. */
  async #use<T>(job: (cd: cdio.Pointer) => Promise<T>): Promise<T | undefined> {
    const cd = await cdio.offThread(this.#library.open, this.device, cdio.DRIVER_UNKNOWN);
    if (!cd) return undefined;
    try {
      return await job(cd);
    } finally {
      this.#library.destroy(cd);
    }
  }
}
