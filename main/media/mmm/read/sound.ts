import type { Fields } from './fields.js';

export interface Sound {
  sampleRateHz: number;
  frameCount: number;
  isStereo: boolean;
  /** The frames that repeat for as long as the score holds the sound. */
  loop?: { start: number; end: number };
  /** From -1 to 1. A mono sound is the same on both sides. */
  sample(frame: number, side: 0 | 1): number;
}

const STANDARD_HEADER = 0;
const EXTENDED_HEADER = 0xff;
const COMPRESSED_HEADER = 0xfe;
/** `soundCmd` and `bufferCmd`, with the bit that makes their argument an offset. */
const PLAY_COMMANDS = [0x8050, 0x8051];
const MIN_RATE_HZ = 1000;

function findHeader(chunk: Fields): Fields | undefined {
  const format = chunk.u16(0);
  if (format !== 1 && format !== 2) throw chunk.fault(`has the unknown format ${format}`);
  const countAt = format === 1 ? 4 + 6 * chunk.u16(2) : 4;
  const commands = chunk.slice(countAt + 2, 8 * chunk.u16(countAt));
  for (let at = 0; at < commands.length; at += 8) {
    if (PLAY_COMMANDS.includes(commands.u16(at))) return chunk.slice(commands.u32(at + 4));
  }
  return undefined;
}

/** A Macintosh `snd ` resource. Undefined for one that is compressed or holds no samples. */
export function readSound(chunk: Fields): Sound | undefined {
  const header = findHeader(chunk);
  if (!header || header.u8(20) === COMPRESSED_HEADER) return undefined;
  const isExtended = header.u8(20) === EXTENDED_HEADER;
  if (!isExtended && header.u8(20) !== STANDARD_HEADER) throw chunk.fault(`has the unknown encoding ${header.u8(20)}`);
  const [channels, frameCount, bits] = isExtended
    ? [header.u32(4), header.u32(22), header.u16(48)]
    : [1, header.u32(4), 8];
  const sampleRateHz = header.u32(8) / 2 ** 16;
  if (channels !== 1 && channels !== 2) throw chunk.fault(`has ${channels} channels`);
  if (bits !== 8 && bits !== 16) throw chunk.fault(`has ${bits} bits a sample`);
  if (sampleRateHz < MIN_RATE_HZ) throw chunk.fault(`has a rate of ${Math.round(sampleRateHz)} Hz`);
  const { bytes } = header.slice(isExtended ? 64 : 22, (frameCount * channels * bits) / 8);
  if (frameCount === 0) return undefined;

  const [start, end] = [header.u32(12), Math.min(header.u32(16), frameCount)];
  return {
    sampleRateHz,
    frameCount,
    isStereo: channels === 2,
    // Sound editors mark "no loop" with a loop of a frame or two.
    loop: end - start > 2 ? { start, end } : undefined,
    sample(frame, side) {
      const index = channels === 1 ? frame : frame * 2 + side;
      return bits === 8 ? (bytes[index] - 128) / 128 : bytes.readInt16BE(index * 2) / 32_768;
    },
  };
}
