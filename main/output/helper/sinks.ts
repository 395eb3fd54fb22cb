import { setTimeout as delay } from 'node:timers/promises';
import { monotonicMs } from '../../common/clock.js';
import { SAMPLE_FORMAT, deviceIdOf, loadPortAudio, type PortAudioStream } from '../portaudio.js';
import { holdPortAudio, suggestOutputLatency } from '../portaudio-library.js';
import { BLOCK_FRAMES, DEVICE_BLOCKS, FILLING_FRAMES, OUTPUT_RATE_HZ } from './output-format.js';

/** Takes blocks of the mix in real time. */
export interface Sink {
  /** Copies one block, and resolves when the sink wants the next. */
  write(samples: Float32Array): Promise<void>;
  heardAtMs(streamFrame: number): number;
  /** Releases the device. What has been written is played out only if asked. */
  close(playsOut: boolean): Promise<void>;
}

const toMs = (frameCount: number): number => (frameCount * 1000) / OUTPUT_RATE_HZ;

/** Keeps time where there is no device. */
export class SilentSink implements Sink {
  #startMs = monotonicMs();
  #writtenFrames = 0;

  async write(samples: Float32Array): Promise<void> {
    if (this.#writtenFrames === 0) this.#startMs = monotonicMs();
    this.#writtenFrames += samples.length / 2;
    await delay(Math.max(0, this.heardAtMs(this.#writtenFrames) - monotonicMs()));
  }

  heardAtMs(streamFrame: number): number {
    return this.#startMs + toMs(streamFrame);
  }

  async close(): Promise<void> {}
}

/** From the callback to the ear. naudiodon does not pass on PortAudio's own figure, so what it adds is measured. */
const DEVICE_LATENCY_MS = toMs(DEVICE_BLOCKS * BLOCK_FRAMES) + 3;
/** The same for a stream's first frame, which has nothing ahead of it. */
const START_LATENCY_MS = 7;
const ESTIMATES_KEPT = 64;

function openStream(deviceName: string | undefined): PortAudioStream {
  const release = holdPortAudio();
  try {
    const deviceId = deviceIdOf(deviceName, 'output');
    if (deviceId === undefined) throw new Error('none was found');
    // PortAudio adds a block of its own to what it is asked for.
    suggestOutputLatency(deviceId, toMs((DEVICE_BLOCKS - 1) * BLOCK_FRAMES));
    return loadPortAudio().create({
      outOptions: {
        deviceId,
        sampleRate: OUTPUT_RATE_HZ,
        channelCount: 2,
        sampleFormat: SAMPLE_FORMAT.float32,
        maxQueue: 1,
        framesPerBuffer: BLOCK_FRAMES,
        closeOnError: true,
      },
    });
  } finally {
    release();
  }
}

export class DeviceSink implements Sink {
  readonly #stream: PortAudioStream;
  /** When the stream's first frame would have reached the callback, as each recent write suggests. */
  #estimatesMs: number[] = [];
  #originMs = monotonicMs();
  #writtenFrames = 0;

  /** Throws when the device cannot be opened. */
  constructor(deviceName: string | undefined) {
    this.#stream = openStream(deviceName);
  }

  async write(samples: Float32Array): Promise<void> {
    if (this.#writtenFrames === 0) this.#start();
    const begunFrame = this.#writtenFrames - BLOCK_FRAMES;
    this.#writtenFrames += BLOCK_FRAMES;
    const underflow = await this.#stream.write(Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength));
    // What a new stream takes as fast as it comes says nothing of when it will be heard.
    if (this.#writtenFrames <= FILLING_FRAMES) return;

    // The write found room because the callback has just begun the block before. This thread may hear of that late,
    // but never early, so the earliest recent estimate is the truest.
    this.#estimatesMs = underflow ? [] : this.#estimatesMs.slice(-ESTIMATES_KEPT);
    this.#estimatesMs.push(monotonicMs() - toMs(begunFrame));
    this.#originMs = Math.min(...this.#estimatesMs);
  }

  heardAtMs(streamFrame: number): number {
    return this.#originMs + toMs(streamFrame) + DEVICE_LATENCY_MS;
  }

  close(playsOut: boolean): Promise<void> {
    return this.#stream.quit(playsOut ? 'WAIT' : 'ABORT');
  }

  #start(): void {
    this.#stream.start();
    this.#originMs = monotonicMs() + START_LATENCY_MS - DEVICE_LATENCY_MS;
  }
}
