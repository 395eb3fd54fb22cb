// What digital video does alike for a movie and for a file that is sound only.
import type { Command } from '../../mci/command.js';
import * as mci from '../../mci/constants/index.js';
import type { Mode } from '../../mci/device-types.js';
import { MciError } from '../../mci/errors.js';
import type { Reply } from '../../mci/reply.js';
import type { Transport } from '../../mci/transport.js';
import { modeReply } from '../answers.js';
import { MAX_VOLUME } from '../audio-controls.js';

export const NORMAL_SPEED = 1000;

/** Throws unless a `cue` can run now. */
export function checkCue(command: Command, transport: Transport): void {
  if (command.oneOf([mci.MCI_DGV_CUE_INPUT, mci.MCI_DGV_CUE_OUTPUT], 'input and output') === mci.MCI_DGV_CUE_INPUT) {
    throw new MciError('UNSUPPORTED_FUNCTION', 'This device cannot record.');
  }
  if (transport.mode !== 'stopped') throw new MciError('NONAPPLICABLE_FUNCTION', 'Stop the device before cueing it.');
}

/** Undefined for an item that is not one of these. */
export function commonDigitalvideoStatus(item: number, command: Command, mode: Mode, transport: Transport): Reply {
  const isNominal = command.has(mci.MCI_DGV_STATUS_NOMINAL);
  switch (item) {
    case mci.MCI_DGV_STATUS_SPEED:
      return isNominal ? NORMAL_SPEED : Math.round(transport.speed * NORMAL_SPEED);
    case mci.MCI_DGV_STATUS_VOLUME:
      return isNominal ? MAX_VOLUME : undefined;
    case mci.MCI_DGV_STATUS_FORWARD:
      return !transport.plan?.isReversed;
    case mci.MCI_DGV_STATUS_PAUSE_MODE:
      if (mode === 'paused') return modeReply('playing');
      throw new MciError('NONAPPLICABLE_FUNCTION', 'The device is not paused.');
    default:
      return undefined;
  }
}
