import { SECTORS_PER_SECOND } from './disc.js';

/** A stretch of a disc that holds sound. */
export interface AudioRun {
  startSector: number;
  sectorCount: number;
  /** Less than the sectors would hold where a file ends part-way through its last one. */
  frameCount: number;
}

export function sectorsToFrames(sectors: number, sampleRateHz: number): number {
  return Math.round((sectors * sampleRateHz) / SECTORS_PER_SECOND);
}

/** Whole sectors. Half a frame undoes the rounding at rates where a sector is not a whole number of frames. */
export function framesToSectors(frames: number, sampleRateHz: number): number {
  return Math.floor(((frames + 0.5) * SECTORS_PER_SECOND) / sampleRateHz);
}

/**
 * Ties positions on a disc, which are addresses counted in frames, to its sound, which is its audio runs end to end.
 * Data takes no time in the sound, so it cannot be played; nor does the padding that rounds a file up to a sector,
 * so tracks join with no gap.
 */
export class AudioMap {
  readonly frameCount: number;
  readonly #runs: { position: number; startFrame: number; frameCount: number }[] = [];

  /** @param runs In order of address. */
  constructor(
    runs: readonly AudioRun[],
    readonly sampleRateHz: number,
  ) {
    let startFrame = 0;
    for (const { startSector, frameCount } of runs) {
      this.#runs.push({ position: sectorsToFrames(startSector, sampleRateHz), startFrame, frameCount });
      startFrame += frameCount;
    }
    this.frameCount = startFrame;
  }

  /** The first frame at or after a position. */
  readonly toFrame = (position: number): number => {
    const run = this.#runs.findLast((each) => each.position <= position);
    return run ? run.startFrame + Math.min(run.frameCount, position - run.position) : 0;
  };

  readonly fromFrame = (frame: number): number => {
    const run = this.#runs.findLast(({ startFrame }) => startFrame <= frame);
    return run ? run.position + frame - run.startFrame : 0;
  };
}
