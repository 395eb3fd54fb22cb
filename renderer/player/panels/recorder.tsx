import type { Panel } from './panel.js';

export const recorderPanel: Panel = {
  accepts: ({ type, file }) => type === 'waveaudio' && !file,
  View: () => null,
  layout: 'below',
};
