// Plays a MIDI file with sendCommand, after checking that it will go through the MIDI Mapper.
// Usage: node play-midi.mjs FILE
// @ts-check
import {
  MCI_CLOSE,
  MCI_OPEN,
  MCI_OPEN_ELEMENT,
  MCI_OPEN_TYPE,
  MCI_PLAY,
  MCI_SEQ_MAPPER,
  MCI_SEQ_STATUS_PORT,
  MCI_STATUS,
  MCI_STATUS_ITEM,
  MCI_WAIT,
  createEngine,
  isFailure,
} from 'canyon';

const engine = createEngine();

/**
 * @template {number} Message
 * @param {number} deviceId
 * @param {Message} message
 * @param {number} flags
 * @param {import('canyon').ParmsFor<Message>} [parms]
 */
async function send(deviceId, message, flags, parms) {
  const result = await engine.sendCommand(deviceId, message, flags, parms);
  if (isFailure(result)) throw new Error(`${result.name}: ${result.message}`);
}

try {
  const open = { wDeviceID: 0, lpstrDeviceType: 'sequencer', lpstrElementName: process.argv[2] };
  await send(0, MCI_OPEN, MCI_OPEN_TYPE | MCI_OPEN_ELEMENT, open);

  // Only the mapper picks one part of a two-part file, and fits its patches to the user's instrument.
  const status = { dwItem: MCI_SEQ_STATUS_PORT, dwReturn: 0 };
  await send(open.wDeviceID, MCI_STATUS, MCI_STATUS_ITEM, status);
  if ((status.dwReturn & 0xffff) !== MCI_SEQ_MAPPER) throw new Error('The port is not the MIDI Mapper.');
  console.log('Playing through the MIDI Mapper');

  await send(open.wDeviceID, MCI_PLAY, MCI_WAIT, {});
  await send(open.wDeviceID, MCI_CLOSE, 0);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  await engine.close();
}
