// What the System Exclusive messages of General MIDI, Roland GS and Yamaha XG ask of a synthesizer.
import { CHANNEL_COUNT, DRUM_CHANNEL } from './messages.js';

export type Standard = 'gs' | 'xg';

export type SysexMeaning =
  | { kind: 'reset'; standard: Standard }
  | { kind: 'volume'; level: number }
  | { kind: 'tune' | 'transpose'; cents: number }
  | { kind: 'drums'; channel: number; isOn: boolean }
  | { kind: 'shift'; channel: number; cents: number }
  | { kind: 'scale'; channel: number; cents: number[] };

export const GENERAL_MIDI_ON = Uint8Array.of(0xf0, 0x7e, 0x7f, 0x09, 0x01, 0xf7);

const [ROLAND, YAMAHA, NON_REAL_TIME, REAL_TIME] = [0x41, 0x43, 0x7e, 0x7f];

/** Undefined for a message that the built-in synthesizer has no use for. */
export function sysexMeaning(bytes: Uint8Array): SysexMeaning | undefined {
  const [, maker, , first, second] = bytes;
  if (maker === NON_REAL_TIME && first === 0x09) return { kind: 'reset', standard: 'gs' };
  if (maker === REAL_TIME && first === 0x04 && bytes.length >= 8) return deviceControl(second, bytes[5], bytes[6]);
  if (maker === ROLAND && first === 0x42 && second === 0x12 && bytes.length >= 10) {
    return gsParameter(bytes[5], bytes[6], bytes[7], bytes.subarray(8, -1));
  }
  if (maker === YAMAHA && first === 0x4c && bytes.length >= 9) return xgParameter(second, bytes[5], bytes[6], bytes[7]);
  return undefined;
}

/** Whether a bank number turns a melodic channel into a drum kit: General MIDI 2's does, and XG's two. */
export function isDrumBank(bank: number, standard: Standard): boolean {
  return bank === 120 || (standard === 'xg' && bank >= 126);
}

const semitones = (value: number): number => ((value & 0x7f) - 64) * 100;
const volume = (value: number): SysexMeaning => ({ kind: 'volume', level: Math.min(1, value / 127) });

function deviceControl(control: number, fine: number, coarse: number): SysexMeaning | undefined {
  if (control === 1) return volume(coarse);
  if (control === 3) return { kind: 'tune', cents: ((coarse * 128 + fine - 8192) / 8192) * 100 };
  return control === 4 ? { kind: 'transpose', cents: semitones(coarse) } : undefined;
}

function gsParameter(area: number, block: number, item: number, data: Uint8Array): SysexMeaning | undefined {
  if ((area === 0x40 || area === 0) && block === 0 && item === 0x7f) return { kind: 'reset', standard: 'gs' };
  if (area !== 0x40) return undefined;
  if (block === 0) {
    if (item === 0 && data.length >= 4) {
      const tenths = data.subarray(0, 4).reduce((sum, nibble) => sum * 16 + (nibble & 15), 0);
      return { kind: 'tune', cents: (tenths - 1024) / 10 };
    }
    if (item === 4) return volume(data[0]);
    return item === 5 ? { kind: 'transpose', cents: semitones(data[0]) } : undefined;
  }
  if (block >> 4 !== 1) return undefined;
  // GS numbers the drum part first.
  const part = block & 15;
  const channel = part === 0 ? DRUM_CHANNEL : part <= DRUM_CHANNEL ? part - 1 : part;
  if (item === 0x15) return { kind: 'drums', channel, isOn: data[0] > 0 };
  if (item === 0x16) return { kind: 'shift', channel, cents: semitones(data[0]) };
  if (item !== 0x40 || data.length < 12) return undefined;
  return { kind: 'scale', channel, cents: Array.from(data.subarray(0, 12), (value) => value - 64) };
}

function xgParameter(area: number, channel: number, item: number, value: number): SysexMeaning | undefined {
  if (area === 0 && channel === 0) {
    if (item === 0x7e || item === 0x7f) return { kind: 'reset', standard: 'xg' };
    if (item === 4) return volume(value);
    return item === 6 ? { kind: 'transpose', cents: semitones(value) } : undefined;
  }
  if (area !== 8 || channel >= CHANNEL_COUNT) return undefined;
  if (item === 7) return { kind: 'drums', channel, isOn: value > 0 };
  return item === 8 ? { kind: 'shift', channel, cents: semitones(value) } : undefined;
}
