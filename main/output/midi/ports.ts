// The machine's MIDI outputs, through easymidi.
import { existsSync } from 'node:fs';
import { MciError } from '../../mci/errors.js';

export interface HardwarePort {
  /** One whole message. */
  write(bytes: number[]): void;
  close(): void;
}

export interface PortSystem {
  list(): Promise<string[]>;
  open(name: string): Promise<HardwarePort>;
}

export const SYSTEM_PORTS: PortSystem = { list: listHardwarePorts, open: openHardwarePort };

/** easymidi's `send` takes messages by name and refuses short SysEx, so bytes go to the port that it wraps. */
interface RawOutput {
  _output: { sendMessage(bytes: number[]): void };
}

const loadEasymidi = async (): Promise<typeof import('easymidi')> => (await import('easymidi')).default;

/** A machine with no MIDI system has no ports, which is no error. */
export async function listHardwarePorts(): Promise<string[]> {
  // ALSA complains on stderr when it is asked for a sequencer that is not there.
  if (process.platform === 'linux' && !existsSync('/dev/snd/seq')) return [];
  try {
    return (await loadEasymidi()).getOutputs();
  } catch {
    return [];
  }
}

async function openHardwarePort(name: string): Promise<HardwarePort> {
  try {
    const output = new (await loadEasymidi()).Output(name);
    if (!output.isPortOpen()) throw new Error('another program may be using it');
    return {
      write: (bytes) => (output as unknown as RawOutput)._output.sendMessage(bytes),
      close: () => output.close(),
    };
  } catch (error) {
    throw new MciError('SEQ_PORT_INUSE', `The MIDI port "${name}" cannot be opened: ${(error as Error).message}.`);
  }
}
