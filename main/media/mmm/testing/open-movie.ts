import { MmmFrameSource } from '../frame-source.js';
import { SYSTEM_PALETTE } from '../palette.js';
import { parseMovie } from '../read/movie.js';
import { buildMovie, type MovieSpec } from './build-movie.js';

/** Builds a movie, reads it back, and gives its frames in forms that are easy to compare. */
export function openMovie(spec: MovieSpec) {
  const source = new MmmFrameSource(parseMovie(buildMovie(spec)), 'test.mmm');
  /** 0xRRGGBB for each pixel. */
  const colours = (frame = 0, effectMs?: number) => {
    const rgba = Buffer.from(source.picture(frame, { effectMs }).rgba);
    return Array.from({ length: rgba.length / 4 }, (_, pixel) => rgba.readUIntBE(pixel * 4, 3));
  };
  /** Each pixel's place in the system palette. */
  const indices = (frame = 0, effectMs?: number) =>
    colours(frame, effectMs).map((colour) => SYSTEM_PALETTE.indexOf(colour));
  /** Rows in which white is a dot, black is # and any other colour is o. */
  const art = (frame = 0, effectMs?: number) =>
    indices(frame, effectMs)
      .map((index) => (index === 0 ? '.' : index === 255 ? '#' : 'o'))
      .join('')
      .match(new RegExp(`.{${source.info.width}}`, 'g'));
  return { source, colours, indices, art };
}
