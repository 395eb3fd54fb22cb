import { isDeepStrictEqual } from 'node:util';
import type { PaletteState } from '../palette-track.js';
import type { Movie } from '../read/movie.js';
import { CHANNEL_COUNT } from '../read/score.js';
import { Painter } from './painter.js';
import { Placer } from './placement.js';
import type { Raster } from './raster.js';

/** Copies of the backdrop kept along the movie, so that a step back need not redraw every trail. */
const BACKDROP_CHECKPOINTS = 32;

/** A sprite with trails, at the last frame before it moves, changes or leaves. */
interface Trail {
  frame: number;
  channel: number;
}

/** Draws any frame of a movie as colour indices. */
export class Compositor {
  readonly #placer: Placer;
  readonly #painter: Painter;
  /** For each frame and channel, how many frames the same cast member has been there. */
  readonly #ages: Uint16Array;
  readonly #trails: Trail[] = [];
  /** Backdrops, by the number of trails on them. */
  readonly #checkpoints = new Map<number, Uint8Array>();
  #latest: { trailCount: number; pixels: Uint8Array } | undefined;

  constructor(
    private readonly movie: Movie,
    private readonly palettes: PaletteState[],
  ) {
    this.#placer = new Placer(movie.cast);
    this.#painter = new Painter(movie.cast);
    this.#ages = new Uint16Array(movie.frames.length * CHANNEL_COUNT);
    for (let frame = 1; frame < movie.frames.length; frame++) {
      for (let channel = 0; channel < CHANNEL_COUNT; channel++) {
        const before = movie.frames[frame - 1].sprite(channel);
        if (!before) continue;
        const now = movie.frames[frame].sprite(channel);
        const cell = frame * CHANNEL_COUNT + channel;
        if (now?.castNumber === before.castNumber) this.#ages[cell] = this.#ages[cell - CHANNEL_COUNT] + 1;
        if (before.leavesTrail && !isDeepStrictEqual(before, now)) this.#trails.push({ frame: frame - 1, channel });
      }
    }
  }

  /** Frame -1 is the empty stage, from which a transition in the first frame starts. */
  compose(frame: number): Uint8Array {
    const stage = this.#stage(this.#backdrop(frame).slice());
    for (let channel = 0; frame >= 0 && channel < CHANNEL_COUNT; channel++) this.#draw(stage, frame, channel);
    return stage.pixels;
  }

  #stage(pixels: Uint8Array): Raster {
    return { width: this.movie.width, height: this.movie.height, pixels };
  }

  #draw(stage: Raster, frame: number, channel: number): void {
    const sprite = this.movie.frames[frame].sprite(channel);
    if (!sprite) return;
    for (const placement of this.#placer.place(sprite, this.#ages[frame * CHANNEL_COUNT + channel])) {
      this.#painter.draw(stage, placement, this.palettes[frame].target);
    }
  }

  /** The stage colour, with the trails of all earlier frames. */
  #backdrop(frame: number): Uint8Array {
    const { width, height, stageColour } = this.movie;
    const wanted = this.#trails.findLastIndex((trail) => trail.frame < frame) + 1;
    const spacing = Math.ceil(this.#trails.length / BACKDROP_CHECKPOINTS);
    const nearest = Math.max(0, ...[...this.#checkpoints.keys()].filter((count) => count <= wanted));
    let latest = this.#latest;
    if (!latest || latest.trailCount > wanted || latest.trailCount < nearest) {
      const pixels = this.#checkpoints.get(nearest)?.slice() ?? new Uint8Array(width * height).fill(stageColour);
      latest = this.#latest = { trailCount: nearest, pixels };
    }
    while (latest.trailCount < wanted) {
      const trail = this.#trails[latest.trailCount++];
      this.#draw(this.#stage(latest.pixels), trail.frame, trail.channel);
      if (latest.trailCount % spacing === 0) this.#checkpoints.set(latest.trailCount, latest.pixels.slice());
    }
    return latest.pixels;
  }
}
