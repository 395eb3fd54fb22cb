import { OverlayPainter } from '../../overlay/overlay-painter.js';
import { MoviePainter } from './movie-painter.js';
import type { CreatePainter } from './painter.js';

/** By the `kind` of a layer's content. */
export const PAINTERS: Record<string, CreatePainter> = {
  movie: (context) => new MoviePainter(context),
  overlay: (context) => new OverlayPainter(context),
};
