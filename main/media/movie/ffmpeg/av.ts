import { type Ffmpeg, loadFfmpeg } from '../../ffmpeg.js';

/** This whole folder is imported on first use, so it can have FFmpeg from the start. */
export const av: Ffmpeg = await loadFfmpeg();
