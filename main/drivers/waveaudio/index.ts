import { defineDriver, type Driver } from '../../mci/driver.js';
import { elementOf, refuseShareable } from '../answers.js';
import type { Services } from '../services.js';
import { isJournal } from './journal.js';
import { RecordingDevice } from './recording-device.js';
import { Take } from './take.js';

async function openTake(services: Services, path: string | undefined): Promise<Take> {
  if (!path) return new Take(services);
  return isJournal(services.homeFolder, path) ? Take.recover(services, path) : Take.open(services, path);
}

export function waveaudioDriver(services: Services): Driver {
  return defineDriver({
    type: 'waveaudio',
    async open(command, context) {
      refuseShareable(command);
      return new RecordingDevice(context, services, await openTake(services, await elementOf(command)));
    },
  });
}
