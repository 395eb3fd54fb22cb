import { FULL_VOLUME } from '../common/pure/playback.js';
import type { Command } from '../mci/command.js';
import * as mci from '../mci/constants/index.js';
import { MciError } from '../mci/errors.js';
import { onOff, type Worded } from '../mci/reply.js';
import type { Stereo } from '../output/graph/protocol.js';

type Side = keyof Stereo;

const BOTH: Side[] = ['left', 'right'];
const SIDES_BY_NUMBER: Partial<Record<number, Side[]>> = {
  [mci.MCI_SET_AUDIO_ALL]: BOTH,
  [mci.MCI_SET_AUDIO_LEFT]: ['left'],
  [mci.MCI_SET_AUDIO_RIGHT]: ['right'],
};

/** Whether a command says `on` or `off`; undefined when it says neither. */
export function switchOf(command: Command): boolean | undefined {
  const given = command.oneOf([mci.MCI_SET_ON, mci.MCI_SET_OFF], 'on and off');
  return given === undefined ? undefined : given === mci.MCI_SET_ON;
}

export function requireSwitch(command: Command, subject: string): boolean {
  const isOn = switchOf(command);
  if (isOn === undefined) throw new MciError('MISSING_PARAMETER', `"${subject}" needs on or off.`);
  return isOn;
}

function sidesOf(command: Command, leftFlag: number, rightFlag: number): Side[] {
  const named = BOTH.filter((side) => command.has(side === 'left' ? leftFlag : rightFlag));
  return named.length > 0 ? named : BOTH;
}

/** A device's volume and its left and right switches, as `setaudio`, `set … audio` and `status` see them. */
export class AudioControls {
  readonly #volume: Stereo = { left: FULL_VOLUME, right: FULL_VOLUME };
  readonly #isOn = { left: true, right: true };

  get gain(): Stereo {
    const gainOf = (side: Side): number => (this.#isOn[side] ? this.#volume[side] / FULL_VOLUME : 0);
    return { left: gainOf('left'), right: gainOf('right') };
  }

  get volume(): number {
    return this.#meanVolume(BOTH);
  }

  get isMuted(): boolean {
    return !this.#isOn.left && !this.#isOn.right;
  }

  statusVolume(command: Command): number {
    return this.#meanVolume(sidesOf(command, mci.MCI_DGV_STATUS_LEFT, mci.MCI_DGV_STATUS_RIGHT));
  }

  statusAudio(command: Command): Worded {
    return onOff(sidesOf(command, mci.MCI_DGV_STATUS_LEFT, mci.MCI_DGV_STATUS_RIGHT).some((side) => this.#isOn[side]));
  }

  /** Checks `set … audio`, and returns the change. */
  planSet(command: Command): () => void {
    const sides = SIDES_BY_NUMBER[command.integer('dwAudio')];
    if (!sides) throw new MciError('OUTOFRANGE', '"audio" takes all, left or right.');
    const isOn = requireSwitch(command, 'audio');
    return () => this.#switch(sides, isOn);
  }

  /** Checks `setaudio`, and returns the change. */
  planSetaudio(command: Command): () => void {
    const sides = sidesOf(command, mci.MCI_DGV_SETAUDIO_LEFT, mci.MCI_DGV_SETAUDIO_RIGHT);
    const isOn = switchOf(command);
    const volume = command.has(mci.MCI_DGV_SETAUDIO_ITEM) ? volumeOf(command) : undefined;
    if (isOn === undefined && volume === undefined) {
      throw new MciError('MISSING_PARAMETER', 'setaudio needs "volume to" and a number, or on or off.');
    }
    return () => {
      if (isOn !== undefined) this.#switch(sides, isOn);
      if (volume !== undefined) this.#setVolume(sides, volume);
    };
  }

  #meanVolume(sides: Side[]): number {
    return Math.round(sides.reduce((sum, side) => sum + this.#volume[side], 0) / sides.length);
  }

  #switch(sides: Side[], isOn: boolean): void {
    for (const side of sides) this.#isOn[side] = isOn;
  }

  /** Both sides together keep their balance, as far as the top of the scale lets them. */
  #setVolume(sides: Side[], volume: number): void {
    const mean = sides.reduce((sum, side) => sum + this.#volume[side], 0) / sides.length;
    for (const side of sides) {
      this.#volume[side] = mean === 0 ? volume : Math.min(FULL_VOLUME, (this.#volume[side] * volume) / mean);
    }
  }
}

function volumeOf(command: Command): number {
  if (command.integer('dwItem') !== mci.MCI_DGV_SETAUDIO_VOLUME) {
    throw new MciError('UNSUPPORTED_FUNCTION', 'This device has no such audio setting.');
  }
  if (!command.has(mci.MCI_DGV_SETAUDIO_VALUE))
    throw new MciError('MISSING_PARAMETER', '"volume" needs "to" and a number.');
  const volume = command.integer('dwValue');
  if (volume >= 0 && volume <= FULL_VOLUME) return volume;
  throw new MciError('OUTOFRANGE', `Volume runs from 0 to ${FULL_VOLUME}; ${volume} is outside that.`);
}
