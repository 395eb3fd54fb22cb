import { defineDriver, type Driver } from '../../mci/driver.js';
import { MciError } from '../../mci/errors.js';
import type { Services } from '../services.js';

export function mixerDriver(_services: Services): Driver {
  return defineDriver({
    type: 'other',
    open() {
      throw new MciError('CANNOT_LOAD_DRIVER', 'There is no mixer driver.');
    },
  });
}
