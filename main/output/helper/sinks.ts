import { setTimeout as delay } from 'node:timers/promises';
import { monotonicMs } from '../../common/clock.js';
import { SAMPLE_FORMAT, deviceIdOf, loadPortAudio, type PortAudioStream } from '../portaudio.js';
import { BLOCK_FRAMES, OUTPUT_RATE_HZ } from './output-format.js';

/** Takes blocks of the mix in real time. */
export interface Sink {
  /** Resolves when the sink wants the next block. */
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

/** Blocks that wait between the mixer and the device's callback. */
const QUEUE_BLOCKS = 2;
/** The device holds two of these, so its callback may be late by one. Smaller ones drop out on a busy machine. */
const DEVICE_BUFFER_FRAMES = BLOCK_FRAMES;
/** From the callback to the ear. naudiodon does not pass on PortAudio's own figure, so this is measured. */
const DEVICE_LATENCY_MS = 49;
/** The same for a stream's first frame, which has nothing ahead of it. */
const START_LATENCY_MS = 7;
/** A new stream takes this much as fast as it comes, which says nothing of when it will be heard. */
const FILLING_FRAMES = 4 * BLOCK_FRAMES;
const ESTIMATES_KEPT = 64;

export class DeviceSink implements Sink {
  readonly #stream: PortAudioStream;
  /** Where the latest blocks start in the stream, oldest first. */
  readonly #blockStarts: number[] = [];
  /** When the stream's first frame would have reached the callback, as each recent write suggests. */
  #estimatesMs: number[] = [];
  #originMs = monotonicMs();
  #writtenFrames = 0;

  /** Throws when the device cannot be opened. */
  constructor(deviceName: string | undefined) {
    const deviceId = deviceIdOf(deviceName, 'output');
    if (deviceId === undefined) throw new Error('none was found');
    this.#stream = loadPortAudio().create({
      outOptions: {
        deviceId,
        sampleRate: OUTPUT_RATE_HZ,
        channelCount: 2,
        sampleFormat: SAMPLE_FORMAT.float32,
        maxQueue: QUEUE_BLOCKS,
        framesPerBuffer: DEVICE_BUFFER_FRAMES,
        closeOnError: true,
      },
    });
  }

  async write(samples: Float32Array): Promise<void> {
    if (this.#writtenFrames === 0) this.#start();
    this.#blockStarts.push(this.#writtenFrames);
    this.#writtenFrames += samples.length / 2;
    const underflow = await this.#stream.write(Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength));
    if (this.#blockStarts.length <= QUEUE_BLOCKS) return;

    // The write found room because the callback has just begun the block before those in the queue. This thread
    // may hear of that late, but never early, so the earliest recent estimate is the truest.
    const begunFrame = this.#blockStarts.shift() ?? 0;
    if (begunFrame < FILLING_FRAMES) return;
    this.#estimatesMs = underflow ? [] : this.#estimatesMs.slice(-ESTIMATES_KEPT);
    this.#estimatesMs.push(monotonicMs() - toMs(begunFrame));
    this.#originMs = Math.min(...this.#estimatesMs);
  }

  heardAtMs(streamFrame: number): number {
    return this.#originMs + toMs(streamFrame) + DEVICE_LATENCY_MS;
  }

  /** naudiodon waits for the callback, so call it only after a write. */
  close(playsOut: boolean): Promise<void> {
    return this.#stream.quit(playsOut ? 'WAIT' : 'ABORT');
  }

  #start(): void {
    this.#stream.start();
    this.#originMs = monotonicMs() + START_LATENCY_MS - DEVICE_LATENCY_MS;
  }
}
