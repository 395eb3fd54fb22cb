import { mmmFrameSourceKind } from '../mmm/index.js';
import type { FrameSourceKind } from './frame-source.js';

/** Formats that Canyon reads itself, tried in order. FFmpeg gets every file that none of them recognises. */
export const FRAME_SOURCE_KINDS: readonly FrameSourceKind[] = [mmmFrameSourceKind];
