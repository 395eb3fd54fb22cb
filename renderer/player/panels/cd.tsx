import type { Panel } from './panel.js';

export const cdPanel: Panel = {
  accepts: ({ type }) => type === 'cdaudio',
  View: () => null,
  layout: 'below',
};
