import type { Panel } from './panel.js';

export const midiPanel: Panel = {
  accepts: ({ type }) => type === 'sequencer',
  View: () => null,
  layout: 'below',
};
