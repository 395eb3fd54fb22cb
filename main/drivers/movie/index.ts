import { defineDriver, type Driver } from '../../mci/driver.js';
import { MciError } from '../../mci/errors.js';
import type { Services } from '../services.js';
import { elementOf, refuseShareable } from '../answers.js';
import { openSoundFile } from '../sound-file.js';
import { SoundDevice } from './sound-device.js';

export function animationDriver(_services: Services): Driver {
  return defineDriver({
    type: 'animation',
    open() {
      throw new MciError('CANNOT_LOAD_DRIVER', 'There is no animation driver.');
    },
  });
}

/** @param _flavour AVIVideo starts in frames, and MPEGVideo in milliseconds. */
export function digitalvideoDriver(services: Services, _flavour: 'avi' | 'mpeg'): Driver {
  return defineDriver({
    type: 'digitalvideo',
    async open(command, context) {
      refuseShareable(command);
      const path = await elementOf(command);
      if (!path) throw new MciError('FILENAME_REQUIRED');
      return new SoundDevice(context, await openSoundFile(services.output, path, 'wave'));
    },
  });
}
