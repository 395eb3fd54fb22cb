// An MCI driver that plays a sine. Copy this folder into the plug-in folder, and add to mci.ini:
//
//   [mci]
//   tone=tone-driver 440
//   [mci extensions]
//   tone=tone
//
// The parameter is the starting pitch. A .tone file holds a pitch as text.
// @ts-check
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

const LENGTH_SECONDS = 3600;
const [MIN_HZ, MAX_HZ] = [20, 20_000];
// A driver's own messages start at 0xC00, its flags at 0x10000 and its status items at 0x4001.
const MESSAGE_TUNE = 0xc00;
const STATUS_PITCH = 0x4001;

/** @type {import('canyon').CreateDriver} */
export const createDriver = (kit, { output }) => {
  const { sampleRateHz } = output;

  /** @param {number} hz */
  function checkPitch(hz) {
    if (hz >= MIN_HZ && hz <= MAX_HZ) return hz;
    throw new kit.MciError('OUTOFRANGE', `A pitch runs from ${MIN_HZ} to ${MAX_HZ} Hz.`);
  }

  /** PlaybackDevice brings play, pause, seek, repeat, volume, wait and notify. Positions are samples. */
  class ToneDevice extends kit.PlaybackDevice {
    /** @type {import('canyon').Traits} */
    traits = { type: 'other', product: 'Tone generator', canPlay: true, hasAudio: true };
    timeFormats = [kit.millisecondsFormat(sampleRateHz)];
    end = LENGTH_SECONDS * sampleRateHz;
    voice = output.openVoice({ kind: 'module', path: fileURLToPath(new URL('sine.mjs', import.meta.url)) }, 'wave');

    /**
     * @param {import('canyon').DeviceContext} context
     * @param {string | undefined} file
     * @param {number} hz
     */
    constructor(context, file, hz) {
      super(context);
      this.file = file;
      this.hz = hz;
      this.voice.send(hz);
      this.handlers[MESSAGE_TUNE] = (command) => {
        const wanted = checkPitch(command.integer('dwPitch'));
        // What is returned is the effect, which `test` skips.
        return () => this.voice.send((this.hz = wanted));
      };
    }

    /**
     * @param {import('canyon').Leg} leg
     * @param {(error?: import('canyon').MciError) => void} onEnd
     * @param {import('canyon').Voice | undefined} after
     */
    beginLeg(leg, onEnd, after) {
      return kit.soundMotion(this.voice, leg, onEnd, { sampleRateHz, after });
    }

    /**
     * @override
     * @param {number} item
     * @param {import('canyon').Command} command
     */
    status(item, command) {
      return item === STATUS_PITCH ? this.hz : super.status(item, command);
    }
  }

  return kit.defineDriver({
    type: 'other',
    table: {
      tune: {
        message: MESSAGE_TUNE,
        summary: 'Change the pitch, even while playing.',
        example: 'tune tone to 880',
        keywords: [kit.integer('to', kit.MCI_TO, 'dwPitch', 'The pitch in hertz.')],
      },
      status: kit.playbackStatus('status tone pitch', kit.value('pitch', STATUS_PITCH, 'In hertz.')),
      setaudio: kit.setaudioVerb('setaudio tone volume to 500'),
    },
    async open(command, context) {
      const file = (await kit.elementOf(command)) || undefined;
      const pitch = file ? await readFile(file, 'utf8') : context.parameters || '440';
      return new ToneDevice(context, file, checkPitch(Number(pitch)));
    },
  });
};
