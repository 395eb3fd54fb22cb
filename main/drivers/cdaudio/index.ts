import { defineDriver, type Driver } from '../../mci/driver.js';
import type { Services } from '../services.js';
import { CdDevice } from './cd-device.js';
import { Drives } from './drives.js';

export function cdaudioDriver(services: Services): Driver {
  const drives = new Drives(services);
  return defineDriver({
    type: 'cdaudio',
    async open(openCommand, context) {
      const drive = await drives.open(openCommand, context);
      return new CdDevice(context, drive, (command) => drives.refresh(drive, command));
    },
  });
}
