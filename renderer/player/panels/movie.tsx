import { MovieView } from '../movie/movie-view.js';
import type { Panel } from './panel.js';

export const moviePanel: Panel = {
  accepts: ({ details }) => Object(details).kind === 'movie',
  View: MovieView,
  layout: 'fill',
};
