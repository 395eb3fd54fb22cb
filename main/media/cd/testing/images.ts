import { FRAMES_PER_SECTOR, SECTOR_BYTES } from '../disc.js';

/** 16-bit stereo in which no two frames are alike, so that a slip of one sample shows. */
export function countingPcm(frameCount: number, firstFrame = 0) {
  const samples = Int16Array.from({ length: frameCount * 2 }, (_, index) => {
    const frame = firstFrame + (index >> 1);
    return index % 2 ? 1000 + (frame >> 14) : (frame % 16384) - 8192;
  });
  return Buffer.from(samples.buffer);
}

export const countingSectors = (count: number, firstSector = 0) =>
  countingPcm(count * FRAMES_PER_SECTOR, firstSector * FRAMES_PER_SECTOR);

export function toneSectors(count: number, hz: number) {
  const samples = Int16Array.from({ length: count * FRAMES_PER_SECTOR * 2 }, (_, index) =>
    Math.round(12000 * Math.sin((2 * Math.PI * hz * (index >> 1)) / 44100)),
  );
  return Buffer.from(samples.buffer);
}

/** Raw mode 1 sectors, full of something loud. */
export function dataSectors(count: number) {
  const sector = Buffer.alloc(SECTOR_BYTES, 0x7e);
  Buffer.from('00ffffffffffffffffffff0000020001', 'hex').copy(sector);
  return Buffer.concat(Array(count).fill(sector));
}

/** A sheet written on one line, with `;` between its commands. */
export const sheet = (commands: string) => commands.replaceAll(/\s*;\s*/g, '\r\n') + '\r\n';
