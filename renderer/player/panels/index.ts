import type { DeviceSnapshot } from '../../../main/mci/open-device.js';
import { cdPanel } from './cd.js';
import { midiPanel } from './midi.js';
import { moviePanel } from './movie.js';
import type { Panel } from './panel.js';
import { recorderPanel } from './recorder.js';

export function panelFor(device: DeviceSnapshot): Panel | undefined {
  return [midiPanel, cdPanel, recorderPanel, moviePanel].find((panel) => panel.accepts(device));
}
