import { buildMovie, filmLoop, textTable } from './build-movie.js';
import { bitmap, macText, palette, rawBitmap, shape, stencil, text, tone, words } from './members.js';

/** A movie with every kind of chunk, member and effect, its sprites scaled to fill the stage. */
export function showcase({ width = 48, height = 32, frameCount = 6 } = {}): Buffer {
  const noise = Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => (x * 7 + y * 13) & 255),
  );
  const cast = [
    bitmap(width > 100 ? noise : noise.slice(0, 2).map((row) => row.slice(0, 8))),
    stencil(['.###.', '#...#', '.###.']),
    rawBitmap({ width: 4, height: 2, bits: 8, compression: 1, data: [4, 9, 0, 0, 0, 3, 1, 2, 3, 0, 0, 1] }),
    rawBitmap({ width: 4, height: 1, bits: 4, compression: 2, data: [4, 0x12, 0, 1] }),
    shape(3),
    text('The quick brown fox\rjumps over the lazy dog.', {
      width,
      runs: [{}, { start: 4, face: 31, font: 200, size: 40 }],
    }),
    text('OK', { width: 20, button: 1 }),
    filmLoop([{ sprites: [{ cast: 2 }] }, { sprites: [{ cast: 3, x: 2 }] }]),
    palette([0xffffff, 0xff8000, 0x004080, 0]),
    tone(440, 0.01, { loops: true }),
  ];
  const inks = [0, 8, 2, 36, 32, 36, 0, 9];
  const frames = Array.from({ length: frameCount }, (_, frame) => ({
    sprites: Array.from({ length: 24 }, (_, channel) => ({
      cast: 1 + (channel % 8),
      ink: inks[channel % 8],
      x: channel && ((frame + channel * 37) % width) - (width >> 3),
      y: channel && ((frame + channel * 23) % height) - (height >> 3),
      size: channel ? [width >> 2, height >> 2] : [width, height],
      trails: channel === 2,
    })),
    tempo: [15, 0, 135, 255, 128, 0][frame % 6],
    sounds: [10, frame % 2 ? 10 : 0],
    transition: frame % 2 ? { type: 1 + ((frame * 11) % 52), changedAreaOnly: frame % 4 === 1 } : undefined,
    palette: [{ number: -1 }, {}, { range: [1, 3], flags: 0x94 }, {}, { number: 9, flags: 0x60, speed: 20 }][frame % 6],
  }));
  const vwfm = Buffer.concat([words(1, 200), Buffer.of(5), macText('Times')]);
  const chunks = { vwfm, vwlb: textTable([[1, 'Start']]), vwac: textTable([[0x100, 'go to frame 1']]) };
  return buildMovie({ width, height, cast, frames, chunks });
}
