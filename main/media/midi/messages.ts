// The vocabulary of MIDI 1.0. Channels count from 0 in code, and from 1 wherever a person sees them.

export const CHANNEL_COUNT = 16;
export const KEY_COUNT = 128;
export const DRUM_CHANNEL = 9;

export const NOTE_OFF = 0x80;
export const NOTE_ON = 0x90;
export const KEY_PRESSURE = 0xa0;
export const CONTROL = 0xb0;
export const PROGRAM = 0xc0;
export const CHANNEL_PRESSURE = 0xd0;
export const PITCH_BEND = 0xe0;
export const SYSEX = 0xf0;
export const SYSEX_END = 0xf7;

export const Controller = {
  bank: 0,
  modulation: 1,
  dataEntry: 6,
  volume: 7,
  pan: 10,
  expression: 11,
  bankFine: 32,
  dataEntryFine: 38,
  sustain: 64,
  portamento: 65,
  sostenuto: 66,
  soft: 67,
  dataIncrement: 96,
  dataDecrement: 97,
  nrpnFine: 98,
  nrpn: 99,
  rpnFine: 100,
  rpn: 101,
  allSoundOff: 120,
  resetControllers: 121,
  allNotesOff: 123,
  mono: 126,
  poly: 127,
} as const;

export const DEFAULT_VOLUME = 100;
/** A pedal is down from this value up. */
export const PEDAL_DOWN = 64;

/** A channel message is one number, with its status in the lowest byte, as Windows packs it. */
export function pack(status: number, first = 0, second = 0): number {
  return status | (first << 8) | (second << 16);
}

export const kindOf = (message: number): number => message & 0xf0;
export const channelOf = (message: number): number => message & 0x0f;
export const firstOf = (message: number): number => (message >> 8) & 0x7f;
export const secondOf = (message: number): number => (message >> 16) & 0x7f;

export function dataByteCount(status: number): number {
  return kindOf(status) === PROGRAM || kindOf(status) === CHANNEL_PRESSURE ? 1 : 2;
}

export function bytesOf(message: number): number[] {
  return [message & 0xff, firstOf(message), secondOf(message)].slice(0, 1 + dataByteCount(message));
}

/** The mode messages from 124 up end a channel's notes, too. */
export function endsAllNotes(controller: number): boolean {
  return controller === Controller.allSoundOff || controller >= Controller.allNotesOff;
}
