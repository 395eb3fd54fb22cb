import type { MaybePromise } from '../../common/promises.js';
import type { Command } from '../../mci/command.js';
import * as mci from '../../mci/constants/index.js';
import type { Mode } from '../../mci/device-types.js';
import type { DeviceContext, Effect } from '../../mci/driver.js';
import { MciError } from '../../mci/errors.js';
import { word, type Reply } from '../../mci/reply.js';
import { millisecondsFormat, proportionalFormat, type TimeFormat } from '../../mci/time-formats.js';
import type { Leg, Motion } from '../../mci/transport.js';
import type { WaveFormat } from '../../media/sound/wave-header.js';
import type { Voice } from '../../output/voice.js';
import type { Traits } from '../answers.js';
import { soundMotion } from '../motions.js';
import { PlaybackDevice, type Change } from '../playback-device.js';
import type { Services } from '../services.js';
import { pcmFormat, type SoundFile } from '../sound-file.js';

const NEW_FORMAT = pcmFormat(1, 11_025, 8);

const FORMAT_ITEMS: Partial<Record<number, keyof WaveFormat>> = {
  [mci.MCI_WAVE_STATUS_CHANNELS]: 'channelCount',
  [mci.MCI_WAVE_STATUS_SAMPLESPERSEC]: 'sampleRateHz',
  [mci.MCI_WAVE_STATUS_BITSPERSAMPLE]: 'bitsPerSample',
  [mci.MCI_WAVE_STATUS_BLOCKALIGN]: 'blockAlignBytes',
  [mci.MCI_WAVE_STATUS_AVGBYTESPERSEC]: 'bytesPerSecond',
};

function waveTimeFormats({ sampleRateHz, bytesPerSecond }: WaveFormat): TimeFormat[] {
  const bytes = proportionalFormat(mci.MCI_FORMAT_BYTES, 'bytes', bytesPerSecond || sampleRateHz, sampleRateHz);
  return [
    millisecondsFormat(sampleRateHz),
    proportionalFormat(mci.MCI_FORMAT_SAMPLES, 'samples', 1, 1),
    // A byte in the middle of a sample belongs to that sample.
    { ...bytes, toPosition: (value) => Math.floor((value * sampleRateHz) / (bytesPerSecond || sampleRateHz)) },
  ];
}

/** Wave audio. Positions are samples. */
export class WaveDevice extends PlaybackDevice {
  protected readonly traits: Traits = {
    type: 'waveaudio',
    product: 'Canyon Wave Audio',
    canPlay: true,
    canRecord: true,
    canSave: true,
    hasAudio: true,
    usesFiles: true,
  };
  protected readonly file: string | undefined;
  protected readonly timeFormats: TimeFormat[];
  protected readonly end: number;
  protected readonly voice: Voice | undefined;
  readonly #format: WaveFormat;
  #output: { index: number; name: string } | undefined;
  #isCued = false;

  constructor(
    context: DeviceContext,
    private readonly services: Services,
    private readonly sound: SoundFile | undefined,
  ) {
    super(context);
    this.file = sound?.path;
    this.end = sound?.frameCount ?? 0;
    this.voice = sound?.voice;
    this.#format = sound?.format ?? NEW_FORMAT;
    this.timeFormats = waveTimeFormats(this.#format);
    this.handlers[mci.MCI_CUE] = (command) => this.#cue(command);
  }

  /** Windows reports a cued device as paused, though it refuses to pause or resume it. */
  protected override get mode(): Mode {
    return this.#isCued && this.transport.mode === 'stopped' ? 'paused' : this.transport.mode;
  }

  protected override details(): unknown {
    return { codec: this.sound?.codec, format: this.#format, tags: this.sound?.tags };
  }

  protected beginLeg(leg: Leg, onEnd: (error?: MciError) => void, after: Voice | undefined): Motion {
    if (!this.voice) throw new MciError('DEVICE_NOT_READY', 'There is no sound to play.');
    return soundMotion(this.voice, leg, onEnd, {
      sampleRateHz: this.#format.sampleRateHz,
      deviceName: this.#output?.name,
      after,
    });
  }

  protected override async play(command: Command): Promise<Effect> {
    return this.#endingCue(await super.play(command));
  }

  protected override async stop(command: Command): Promise<Effect> {
    return this.#endingCue(await super.stop(command));
  }

  protected override async seek(command: Command): Promise<Effect> {
    return this.#endingCue(await super.seek(command));
  }

  protected override async changes(command: Command): Promise<Change[]> {
    const changes = await super.changes(command);
    const choice = command.oneOf([mci.MCI_WAVE_OUTPUT, mci.MCI_WAVE_SET_ANYOUTPUT], '"output" and "any output"');
    if (!choice) return changes;
    const output = choice === mci.MCI_WAVE_OUTPUT ? await this.#findOutput(command.integer('wOutput')) : undefined;
    const change = async (): Promise<void> => {
      if (output?.name !== this.#output?.name) await this.transport.stop();
      this.#output = output;
    };
    return [...changes, change];
  }

  protected override status(item: number, command: Command): MaybePromise<Reply> {
    const field = FORMAT_ITEMS[item];
    if (field) return this.#format[field];
    if (item === mci.MCI_WAVE_STATUS_FORMATTAG) {
      const { formatTag } = this.#format;
      return formatTag === mci.WAVE_FORMAT_PCM ? word(formatTag, 'pcm') : formatTag;
    }
    if (item !== mci.MCI_WAVE_OUTPUT) return super.status(item, command);
    if (!this.#output) throw new MciError('WAVE_OUTPUTUNSPECIFIED');
    return this.#output.index;
  }

  protected override async capability(item: number): Promise<Reply> {
    if (item === mci.MCI_WAVE_GETDEVCAPS_OUTPUTS) return (await this.#deviceNames('outputChannelCount')).length;
    if (item === mci.MCI_WAVE_GETDEVCAPS_INPUTS) return (await this.#deviceNames('inputChannelCount')).length;
    return super.capability(item);
  }

  protected override info(command: Command): MaybePromise<string> {
    return command.has(mci.MCI_WAVE_OUTPUT) ? (this.#output?.name ?? 'none') : super.info(command);
  }

  #cue(command: Command): Effect {
    command.oneOf([mci.MCI_WAVE_INPUT, mci.MCI_WAVE_OUTPUT], 'input and output');
    if (this.transport.mode !== 'stopped') {
      throw new MciError('NONAPPLICABLE_FUNCTION', `Only a stopped device can be cued; this one is ${this.mode}.`);
    }
    return async () => {
      this.services.output.warmUp(this.#output?.name);
      await this.voice?.prepare();
      this.#isCued = true;
    };
  }

  #endingCue(effect: Effect): Effect {
    return () => {
      this.#isCued = false;
      return effect();
    };
  }

  async #deviceNames(channels: 'inputChannelCount' | 'outputChannelCount'): Promise<string[]> {
    const devices = await this.services.output.listDevices();
    return devices.filter((device) => device[channels] > 0).map(({ name }) => name);
  }

  async #findOutput(index: number): Promise<{ index: number; name: string } | undefined> {
    if (index >>> 0 === mci.WAVE_MAPPER) return undefined;
    const names = await this.#deviceNames('outputChannelCount');
    if (names[index] !== undefined) return { index, name: names[index] };
    throw new MciError('OUTOFRANGE', `There is no output ${index}; this machine has ${names.length}, counted from 0.`);
  }
}
