// Plays one track of a CD with sendCommand, using the TMSF time format.
// Usage: node play-cd-track.mjs TRACK [IMAGE.cue]
// @ts-check
import {
  MCI_CLOSE,
  MCI_FORMAT_TMSF,
  MCI_FROM,
  MCI_MAKE_TMSF,
  MCI_OPEN,
  MCI_OPEN_TYPE,
  MCI_PLAY,
  MCI_SET,
  MCI_SET_TIME_FORMAT,
  MCI_TO,
  MCI_WAIT,
  createEngine,
  isFailure,
} from 'canyon';

const [track, cdImage] = [Number(process.argv[2]), process.argv[3]];
// With no image, "cdaudio" is the machine's first drive.
const engine = createEngine({ preferences: { cdImage } });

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
  const open = { wDeviceID: 0, lpstrDeviceType: 'cdaudio' };
  await send(0, MCI_OPEN, MCI_OPEN_TYPE, open);
  await send(open.wDeviceID, MCI_SET, MCI_SET_TIME_FORMAT, { dwTimeFormat: MCI_FORMAT_TMSF });
  // A track runs to the start of the next. Canyon allows that for the last track too.
  const range = { dwFrom: MCI_MAKE_TMSF(track, 0, 0, 0), dwTo: MCI_MAKE_TMSF(track + 1, 0, 0, 0) };
  await send(open.wDeviceID, MCI_PLAY, MCI_FROM | MCI_TO | MCI_WAIT, range);
  await send(open.wDeviceID, MCI_CLOSE, 0);
  console.log(`Played track ${track}`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  await engine.close();
}
