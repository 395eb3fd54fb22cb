// The calls that naudiodon does not pass on, made on the same copy of PortAudio that it has loaded.
import { createRequire } from 'node:module';
import path from 'node:path';

const require = createRequire(import.meta.url);

const LIBRARY_NAMES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'libportaudio.dylib',
  win32: 'portaudio_x64.dll',
};

interface Library {
  initialise(): number;
  terminate(): number;
  setLowOutputLatency(deviceId: number, seconds: number): void;
}

let library: Library | undefined;

function load(): Library {
  const koffi = require('koffi') as typeof import('koffi');
  const folder = path.dirname(require.resolve('naudiodon/build/Release/naudiodon.node'));
  const loaded = koffi.load(path.join(folder, LIBRARY_NAMES[process.platform] ?? 'libportaudio.so.2'));
  const deviceInfoOf = loaded.func('void *Pa_GetDeviceInfo(int)');
  // PaDeviceInfo, as far as the field that is wanted.
  const deviceInfo = koffi.struct({
    structVersion: 'int',
    name: 'void *',
    hostApi: 'int',
    maxInputChannels: 'int',
    maxOutputChannels: 'int',
    defaultLowInputLatency: 'double',
    defaultLowOutputLatency: 'double',
  });
  return {
    initialise: loaded.func('int Pa_Initialize()'),
    terminate: loaded.func('int Pa_Terminate()'),
    setLowOutputLatency(deviceId, seconds) {
      const info = deviceInfoOf(deviceId);
      if (info) koffi.encode(info, koffi.offsetof(deviceInfo, 'defaultLowOutputLatency'), 'double', seconds);
    },
  };
}

/**
 * Keeps PortAudio initialised until the returned function is called. Each of naudiodon's calls otherwise probes every
 * device afresh, which takes tens of milliseconds on Linux. A failure shows when a device is asked for.
 */
export function holdPortAudio(): () => void {
  const { initialise, terminate } = (library ??= load());
  const isHeld = initialise() === 0;
  return () => void (isHeld && terminate());
}

/**
 * Sets how much sound a device will buffer. naudiodon has no option for this: it always asks for the device's default
 * low latency, so that default is what is changed. It lasts while PortAudio is held.
 */
export function suggestOutputLatency(deviceId: number, latencyMs: number): void {
  (library ??= load()).setLowOutputLatency(deviceId, latencyMs / 1000);
}
