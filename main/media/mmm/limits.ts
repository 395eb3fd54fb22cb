// Movies of this kind had to fit the few megabytes of a 1991 computer, so each limit is far above real use.

export const MAX_FILE_BYTES = 128 * 2 ** 20;
export const MAX_CHUNKS = 16_384;
export const MAX_STAGE_SIDE = 2048;
export const MAX_BITMAP_SIDE = 4096;
/** The frames of the score and of every film loop, together. */
export const MAX_SCORE_FRAMES = 65_535;
/** The sprites in one frame, counting those inside film loops. */
export const MAX_SPRITES = 1024;
export const MAX_FILM_LOOP_DEPTH = 8;
export const MAX_TEXT_CHARACTERS = 65_535;
/** The `mci` and `mciWait` statements that are taken from one script. */
export const MAX_SCRIPT_STEPS = 64;
/** Decoded bitmaps kept for reuse. */
export const BITMAP_CACHE_PIXELS = 32 * 2 ** 20;
