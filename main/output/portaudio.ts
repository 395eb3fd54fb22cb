// PortAudio prints to stdout and can block, so only helper processes load it.
import { createRequire } from 'node:module';
import type { SoundDevice } from './graph/protocol.js';

/** naudiodon's numbers for sample formats. */
export const SAMPLE_FORMAT = { float32: 1, int16: 16 } as const;

/** paNoDevice, as the addon passes it on. */
const NO_DEVICE = 0xffffffff;

export interface StreamOptions {
  deviceId: number;
  sampleRate: number;
  channelCount: number;
  sampleFormat: number;
  /** Chunks that may wait between the program and the device's callback. */
  maxQueue: number;
  framesPerBuffer: number;
  /** With this, `write` and `read` report underflows and overflows; they close nothing. */
  closeOnError: boolean;
}

export interface PortAudioStream {
  start(): void;
  /** Resolves once the chunk is in the queue, with the text of any underflow since the last write. */
  write(chunk: Buffer): Promise<string | undefined>;
  read(byteCount: number): Promise<{ buf?: Buffer; err?: string; finished?: boolean }>;
  quit(mode: 'WAIT' | 'ABORT'): Promise<void>;
}

export interface PortAudio {
  create(options: { inOptions: StreamOptions } | { outOptions: StreamOptions }): PortAudioStream;
  getDevices(): { id: number; name: string; maxInputChannels: number; maxOutputChannels: number }[];
  getHostAPIs(): { defaultHostAPI: number; HostAPIs: { defaultInput: number; defaultOutput: number }[] };
}

/** The addon itself: naudiodon's index.js also loads a crash handler that Electron cannot. */
export function loadPortAudio(): PortAudio {
  return createRequire(import.meta.url)('naudiodon/build/Release/naudiodon.node') as PortAudio;
}

export function listSoundDevices(): SoundDevice[] {
  return loadPortAudio()
    .getDevices()
    .map((device) => ({
      name: device.name,
      inputChannelCount: device.maxInputChannels,
      outputChannelCount: device.maxOutputChannels,
    }));
}

/**
 * PortAudio's id for a device, or for the default one; undefined when there is none.
 * Ask before `create`, which aborts the process when the device is missing.
 */
export function deviceIdOf(name: string | undefined, direction: 'input' | 'output'): number | undefined {
  const portAudio = loadPortAudio();
  if (name !== undefined) {
    const channels = direction === 'input' ? 'maxInputChannels' : 'maxOutputChannels';
    return portAudio.getDevices().find((device) => device.name === name && device[channels] > 0)?.id;
  }
  const { defaultHostAPI, HostAPIs } = portAudio.getHostAPIs();
  const id = HostAPIs[defaultHostAPI]?.[direction === 'input' ? 'defaultInput' : 'defaultOutput'];
  return id === undefined || id === NO_DEVICE ? undefined : id;
}
