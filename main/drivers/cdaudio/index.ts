import { defineDriver, type Driver } from '../../mci/driver.js';
import { MciError } from '../../mci/errors.js';
import type { Services } from '../services.js';

export function cdaudioDriver(_services: Services): Driver {
  return defineDriver({
    type: 'cdaudio',
    open() {
      throw new MciError('CANNOT_LOAD_DRIVER', 'There is no cdaudio driver.');
    },
  });
}
