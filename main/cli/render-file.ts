import fs from 'node:fs';
import { MciError, messageOf } from '../mci/errors.js';
import { waveHeader } from '../media/sound/wave-writer.js';

const CHANNEL_COUNT = 2;
const BYTES_PER_FRAME = 4;
const HEADER_BYTES = 44;
/** A WAV counts its bytes in 32 bits: 6 hours and 45 minutes at 44100 Hz. */
const MAX_RENDER_BYTES = 2 ** 32 - HEADER_BYTES;

/** Writes the mix to an open file as a 16-bit stereo WAV. */
export class RenderFile {
  #dataBytes = 0;
  #block = new Int16Array(0);

  constructor(
    private readonly descriptor: number,
    private readonly name: string,
    private readonly sampleRateHz: number,
  ) {}

  get durationMs(): number {
    return (1000 * this.#dataBytes) / BYTES_PER_FRAME / this.sampleRateHz;
  }

  /** @param samples Interleaved, from -1 to 1. No dither is added, so that 16-bit sound comes out as it went in. */
  append(samples: Float32Array): void {
    if (this.#dataBytes + 2 * samples.length > MAX_RENDER_BYTES) {
      throw new MciError('FILE_WRITE', `"${this.name}" would pass 4 GB, which is all that a WAV file can hold.`);
    }
    if (this.#block.length < samples.length) this.#block = new Int16Array(samples.length);
    const block = this.#block;
    for (let index = 0; index < samples.length; index++) {
      block[index] = Math.max(-32_768, Math.min(32_767, Math.round(samples[index] * 32_768)));
    }
    this.#write(new Uint8Array(block.buffer, 0, 2 * samples.length), HEADER_BYTES + this.#dataBytes);
    this.#dataBytes += 2 * samples.length;
  }

  finish(): void {
    const layout = {
      encoding: 's16',
      isBigEndian: false,
      channelCount: CHANNEL_COUNT,
      sampleRateHz: this.sampleRateHz,
    } as const;
    this.#write(waveHeader(layout, this.#dataBytes / BYTES_PER_FRAME), 0);
  }

  #write(bytes: Uint8Array, position: number): void {
    try {
      for (let done = 0; done < bytes.length;) {
        done += fs.writeSync(this.descriptor, bytes, done, bytes.length - done, position + done);
      }
    } catch (error) {
      throw new MciError('FILE_WRITE', `Could not write "${this.name}": ${messageOf(error)}.`);
    }
  }
}
