// Plays a WAVE file with sendCommand, and closes it when the notification arrives.
// Usage: node play-wave.mjs FILE
// @ts-check
import {
  MCI_CLOSE,
  MCI_NOTIFY,
  MCI_OPEN,
  MCI_OPEN_ELEMENT,
  MCI_OPEN_TYPE,
  MCI_PLAY,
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
  if (!isFailure(result)) return;
  console.error(`${result.name}: ${result.message}`);
  process.exit(1);
}

engine.onNotify(async ({ device, status }) => {
  console.log(`Playing ended: ${status}`);
  await send(device, MCI_CLOSE, 0);
  await engine.close();
});

const open = { wDeviceID: 0, lpstrDeviceType: 'waveaudio', lpstrElementName: process.argv[2] };
await send(0, MCI_OPEN, MCI_OPEN_TYPE | MCI_OPEN_ELEMENT, open);
await send(open.wDeviceID, MCI_PLAY, MCI_NOTIFY, {});
