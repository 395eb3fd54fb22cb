import type { Command } from '../../mci/command.js';
import * as mci from '../../mci/constants/index.js';
import { MciError } from '../../mci/errors.js';
import { CHANNEL_COUNT } from '../../media/midi/messages.js';
import { ALL_CHANNELS } from '../../output/midi/performer.js';
import { requireSwitch } from '../audio-controls.js';

type Switch = 'mute' | 'solo';

/** The channel that a command names, counted from 0. */
export function namedChannel(command: Command): number {
  const number = command.optionalInteger(mci.MCI_CANYON_SEQ_CHANNEL, 'dwChannel');
  if (number === undefined) throw new MciError('MISSING_PARAMETER', 'Say which channel, such as "channel 1".');
  if (number >= 1 && number <= CHANNEL_COUNT) return number - 1;
  throw new MciError('OUTOFRANGE', `Channels run from 1 to ${CHANNEL_COUNT}; ${number} is outside that.`);
}

/** Mute and solo, each a set of channels. Mute wins where a channel has both. */
export class ChannelSwitches {
  readonly #sets: Record<Switch, number> = { mute: 0, solo: 0 };

  get audibleChannels(): number {
    return (this.#sets.solo || ALL_CHANNELS) & ~this.#sets.mute;
  }

  isOn(name: Switch, channel: number): boolean {
    return (this.#sets[name] & (1 << channel)) !== 0;
  }

  /** Checks a `set`. Returns its change, if it says mute or solo. */
  plan(command: Command): (() => void) | undefined {
    const flag = command.oneOf([mci.MCI_CANYON_SEQ_SET_MUTE, mci.MCI_CANYON_SEQ_SET_SOLO], 'mute and solo');
    const hasChannel = command.has(mci.MCI_CANYON_SEQ_CHANNEL);
    if (!flag && hasChannel) throw new MciError('MISSING_PARAMETER', '"channel" needs mute or solo, and on or off.');
    if (!flag) return undefined;
    const name = flag === mci.MCI_CANYON_SEQ_SET_MUTE ? 'mute' : 'solo';
    const channels = hasChannel ? 1 << namedChannel(command) : ALL_CHANNELS;
    const isOn = requireSwitch(command, name);
    return () => void (this.#sets[name] = isOn ? this.#sets[name] | channels : this.#sets[name] & ~channels);
  }
}
