import type { SoundDevice } from './graph/protocol.js';

export function deviceNames(devices: SoundDevice[], direction: 'input' | 'output'): string[] {
  return devices.filter((device) => device[`${direction}ChannelCount`] > 0).map(({ name }) => name);
}
