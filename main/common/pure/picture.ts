/** Forwards or backwards through a movie. */
export type Direction = 1 | -1;

/** Pixels, top row first, with no padding between rows. */
export interface Picture {
  width: number;
  height: number;
  /** Four bytes a pixel: red, green, blue and 255. */
  rgba: Uint8Array;
}

/** A movie's pictures as they are stored, and how to show them. */
export interface PictureShape {
  width: number;
  height: number;
  /** The width of a stored pixel over its height. Left out, pixels are square. */
  pixelAspect?: number;
  /** Clockwise turns that bring the picture upright. */
  quarterTurns?: 0 | 1 | 2 | 3;
  /** Left and right are swapped, before any turn. */
  isMirrored?: boolean;
}
