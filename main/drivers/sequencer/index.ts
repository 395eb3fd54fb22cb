import { defineDriver, type Driver } from '../../mci/driver.js';
import { emptySequence, readSequence } from '../../media/midi/sequence.js';
import { SYSTEM_PORTS, type PortSystem } from '../../output/midi/ports.js';
import { elementOf, refuseShareable } from '../answers.js';
import type { Services } from '../services.js';
import { SequencerDevice } from './sequencer-device.js';

export function sequencerDriver(services: Services, ports: PortSystem = SYSTEM_PORTS): Driver {
  return defineDriver({
    type: 'sequencer',
    async open(command, context) {
      refuseShareable(command);
      const path = (await elementOf(command)) || undefined;
      return new SequencerDevice(context, services, ports, {
        path,
        sequence: path ? readSequence(path) : emptySequence(),
      });
    },
  });
}
