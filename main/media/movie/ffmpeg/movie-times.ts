import type { FrameTimes } from '../frame-source.js';
import { MAX_FRAMES } from '../frame-source.js';
import type { IndexScan } from './index-scan.js';

/** Sound that outlasts the pictures by more than this is part of the movie, and the last picture stays up for it. */
const SOUND_OVERHANG_MS = 1000;

export interface TimeBasis {
  file: string;
  /** The stream's own time at which the movie starts. */
  originMs: number;
  /** How long the sound runs before the first picture is due. That picture is up from the start. */
  soundLeadMs: number;
  usualFrameMs: number;
}

/** The frame times that a scan has found, and estimates for what it has not reached. */
export function frameTimesOf(scan: IndexScan, { file, originMs, soundLeadMs, usualFrameMs }: TimeBasis): FrameTimes {
  const { frameStartsMs, frameCount, endMs } = scan.index;
  const knownMs = endMs - originMs;
  const estimated = scan.isDone ? 0 : Math.max(1, Math.round((scan.statedLengthMs - knownMs) / usualFrameMs));
  const startsMs = new Float64Array(Math.min(MAX_FRAMES, frameCount + estimated) + 1);
  for (let frame = 1; frame < startsMs.length; frame++) {
    const shownMs =
      frame < frameCount ? frameStartsMs[frame] - originMs : knownMs + (frame - frameCount) * usualFrameMs;
    startsMs[frame] = soundLeadMs + shownMs;
  }
  if (!scan.isDone) return { startsMs, exactUntilMs: startsMs[frameCount - 1] };
  // An AVI's frames all last alike, as programs that convert between its time formats expect.
  if (!scan.isAvi && scan.soundEndMs > endMs + SOUND_OVERHANG_MS) startsMs[frameCount] += scan.soundEndMs - endMs;
  const damage = `"${file}" is cut short or damaged: it breaks off after ${frameCount} frames.`;
  return scan.isCutShort ? { startsMs, damage } : { startsMs };
}
