import type { FrameSourceKind } from '../movie/frame-source.js';

/** Multimedia Movies: MacroMind Director 2 and 3 movies in a RIFF wrapper. See docs/mmm.md. */
export const mmmFrameSourceKind: FrameSourceKind = {
  recognises: (head) => /^RIFF.{4}RMMP/is.test(Buffer.from(head.subarray(0, 12)).toString('latin1')),
  open: async (file) => (await import('./frame-source.js')).openMmmFrames(file),
};
