import { defineDriver, type Driver } from '../../mci/driver.js';
import { elementOf, refuseShareable } from '../answers.js';
import type { Services } from '../services.js';
import { openSoundFile } from '../sound-file.js';
import { WaveDevice } from './wave-device.js';

export function waveaudioDriver(services: Services): Driver {
  return defineDriver({
    type: 'waveaudio',
    async open(command, context) {
      refuseShareable(command);
      const path = await elementOf(command);
      return new WaveDevice(context, services, path ? await openSoundFile(services.output, path, 'wave') : undefined);
    },
  });
}
