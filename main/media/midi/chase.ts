import * as midi from './messages.js';
import { CHANNEL_COUNT, Controller, KEY_COUNT, channelOf, firstOf, kindOf, secondOf } from './messages.js';
import { sysexOf, type Sequence } from './sequence.js';
import { isDrumBank, sysexMeaning, type Standard } from './sysex.js';

export interface HeldNote {
  /** Of its note-on. */
  index: number;
  /** Its key is up, and only the sustain pedal holds it. */
  isPedalled: boolean;
}

const NONE = -1;
const BANK_SELECTORS = [Controller.bank, Controller.bankFine];
const PARAMETER_SELECTORS = [Controller.nrpnFine, Controller.nrpn, Controller.rpnFine, Controller.rpn];

/** The events, by index, that made one channel what it is. */
class ChannelHistory {
  readonly controllers = new Int32Array(128).fill(NONE);
  readonly notes = new Int32Array(KEY_COUNT).fill(NONE);
  readonly pedalled = new Set<number>();
  /** Each data entry, with the events that chose its parameter. */
  readonly parameters = new Map<number, number[]>();
  /** The program change, with the bank selections before it. */
  programEvents: number[] = [];
  bend = NONE;
  pressure = NONE;
  latestNote = NONE;
  program = 0;
  hasDrumBank = false;

  constructor(public isDrumPart: boolean) {}
}

/** Follows a sequence without playing it, to know the state of every channel at any event. */
export class Chase {
  #next = 0;
  #channels: ChannelHistory[] = [];
  #standard: Standard = 'gs';
  /** The latest of each different message. A reset does not clear them: it leaves a synthesizer's memory alone. */
  readonly #sysex = new Map<string, number>();

  constructor(private readonly sequence: Sequence) {
    this.#reset('gs');
  }

  /** Takes in every event before this index. Going forwards costs only the events in between. */
  moveTo(index: number): void {
    if (index < this.#next) {
      this.#next = 0;
      this.#sysex.clear();
      this.#reset('gs');
    }
    for (; this.#next < index; this.#next++) this.#take(this.sequence.messages[this.#next], this.#next);
  }

  /** The few events that, played in this order, have the same effect as all so far, notes apart. */
  settings(): number[] {
    const indexes = this.#channels.flatMap(({ controllers, parameters, programEvents, bend, pressure }) =>
      [...controllers, ...parameters.values(), programEvents, bend, pressure].flat(),
    );
    return [...new Set([...indexes, ...this.#sysex.values()])].filter((index) => index !== NONE).sort((a, b) => a - b);
  }

  heldNotes(channel: number): HeldNote[] {
    const { notes, pedalled } = this.#channels[channel];
    const held: HeldNote[] = [];
    notes.forEach((index, key) => index !== NONE && held.push({ index, isPedalled: pedalled.has(key) }));
    return held;
  }

  /** The index of the channel's latest note-on. */
  latestNote(channel: number): number | undefined {
    const { latestNote } = this.#channels[channel];
    return latestNote === NONE ? undefined : latestNote;
  }

  instrument(channel: number): { program: number; isDrums: boolean } {
    const { program, isDrumPart, hasDrumBank } = this.#channels[channel];
    return { program, isDrums: isDrumPart || hasDrumBank };
  }

  #reset(standard: Standard): void {
    this.#standard = standard;
    this.#channels = Array.from({ length: CHANNEL_COUNT }, (_, at) => new ChannelHistory(at === midi.DRUM_CHANNEL));
  }

  #take(message: number, index: number): void {
    const channel = this.#channels[channelOf(message)];
    const first = firstOf(message);
    switch (kindOf(message)) {
      case midi.NOTE_ON:
        channel.notes[first] = channel.latestNote = index;
        return void (channel.pedalled.size > 0 && channel.pedalled.delete(first));
      case midi.NOTE_OFF:
        return this.#releaseKey(channel, first);
      case midi.CONTROL:
        return this.#control(channel, first, index);
      case midi.PROGRAM:
        channel.program = first;
        channel.hasDrumBank = isDrumBank(this.#value(channel, Controller.bank), this.#standard);
        channel.programEvents = [...BANK_SELECTORS.map((selector) => channel.controllers[selector]), index];
        return;
      case midi.PITCH_BEND:
        return void (channel.bend = index);
      case midi.CHANNEL_PRESSURE:
        return void (channel.pressure = index);
      case midi.SYSEX:
        return this.#takeSysex(sysexOf(this.sequence, message), index);
    }
  }

  #takeSysex(bytes: Buffer, index: number): void {
    const meaning = sysexMeaning(bytes);
    if (meaning?.kind === 'reset') this.#reset(meaning.standard);
    if (meaning?.kind === 'drums') this.#channels[meaning.channel].isDrumPart = meaning.isOn;
    this.#sysex.set(bytes.toString('latin1'), index);
  }

  #releaseKey(channel: ChannelHistory, key: number): void {
    if (this.#isPedalDown(channel)) channel.pedalled.add(key);
    else channel.notes[key] = NONE;
  }

  #control(channel: ChannelHistory, controller: number, index: number): void {
    const isStep = controller === Controller.dataIncrement || controller === Controller.dataDecrement;
    if (isStep || controller === Controller.dataEntry || controller === Controller.dataEntryFine) {
      const selectors = PARAMETER_SELECTORS.map((selector) => channel.controllers[selector]);
      // Steps add up, so none of them replaces another.
      const slot = isStep ? -1 - index : this.#parameter(channel) * 128 + controller;
      channel.parameters.set(slot, [...selectors, channel.controllers[Controller.resetControllers], index]);
      return;
    }
    channel.controllers[controller] = index;
    if (controller === Controller.allSoundOff) channel.notes.fill(NONE);
    else if (midi.endsAllNotes(controller)) channel.notes.forEach((_, key) => this.#releaseKey(channel, key));
    if (channel.pedalled.size === 0 || this.#isPedalDown(channel)) return;
    for (const key of channel.pedalled) channel.notes[key] = NONE;
    channel.pedalled.clear();
  }

  /** A number for the parameter that data entry now changes. */
  #parameter(channel: ChannelHistory): number {
    const [nrpnFine, nrpn, rpnFine, rpn] = PARAMETER_SELECTORS.map((selector) => channel.controllers[selector]);
    const coarse = Math.max(rpn, rpnFine) > Math.max(nrpn, nrpnFine) ? Controller.rpn : Controller.nrpn;
    return (coarse * 128 + this.#liveValue(channel, coarse, 127)) * 128 + this.#liveValue(channel, coarse - 1, 127);
  }

  #isPedalDown(channel: ChannelHistory): boolean {
    return this.#liveValue(channel, Controller.sustain, 0) >= midi.PEDAL_DOWN;
  }

  /** The value of a controller that Reset All Controllers puts back. */
  #liveValue(channel: ChannelHistory, controller: number, resetValue: number): number {
    const isSet = channel.controllers[controller] > channel.controllers[Controller.resetControllers];
    return isSet ? this.#value(channel, controller) : resetValue;
  }

  #value({ controllers }: ChannelHistory, controller: number): number {
    return controllers[controller] === NONE ? 0 : secondOf(this.sequence.messages[controllers[controller]]);
  }
}
