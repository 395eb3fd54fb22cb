import type { PcmSource, SourceContext } from '../pcm-source.js';
import { readMovie } from './read/movie.js';
import { SoundTrack } from './sound-track.js';
import { buildTimeline } from './timeline.js';

/** The sound of a Multimedia Movie, on the same timeline as its frames. */
export interface MmmSoundSpec {
  kind: 'mmm';
  path: string;
}

export function openMmmSound({ path }: MmmSoundSpec, _context: SourceContext): PcmSource {
  return new SoundTrack(buildTimeline(readMovie(path)));
}
