import type { Panel } from './panel.js';

export const moviePanel: Panel = {
  accepts: ({ type }) => type === 'animation',
  View: () => null,
  layout: 'fill',
};
