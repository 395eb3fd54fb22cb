import type { Fields } from './fields.js';

const SETTINGS_BYTES = 32;
const SPRITE_BYTES = 16;
export const CHANNEL_COUNT = 24;
const STATE_BYTES = SETTINGS_BYTES + CHANNEL_COUNT * SPRITE_BYTES;

/** Colour bytes in the score are signed. */
const colourIndex = (byte: number): number => byte ^ 0x80;

export interface Sprite {
  type: number;
  foreColour: number;
  backColour: number;
  lineWidth: number;
  ink: number;
  leavesTrail: boolean;
  isStretched: boolean;
  castNumber: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Transition {
  type: number;
  durationMs: number;
  stepPixels: number;
  isChangedAreaOnly: boolean;
}

/** What a frame's palette channel asks for. */
export interface PaletteCell {
  /** A cast number, a built-in palette (negative), or 0 to keep the palette. */
  number: number;
  cycle?: { first: number; last: number; turns: number; returns: boolean };
  /** The colour, as 0xRRGGBB, that a fade passes through. */
  through?: number;
  /** Set when the effect takes a step each frame, for this many frames. */
  spreadFrames?: number;
  /** From 1 to 30. */
  speed: number;
}

/** Director's shortest transition. A length of zero asks for the fastest that the machine can do. */
const TRANSITION_UNIT_MS = 250;
const FADE_COLOURS: Partial<Record<number, number>> = { 0x40: 0xffffff, 0x60: 0x000000 };

/** Everything that the score says about one frame. */
export class ScoreFrame {
  constructor(private readonly state: Buffer) {}

  /** 0 for none. */
  get scriptNumber(): number {
    return this.state[0];
  }

  get tempo(): number {
    return this.state[4];
  }

  /** The cast numbers in the two sound channels. */
  get sounds(): [number, number] {
    return [this.state.readUInt16BE(6), this.state.readUInt16BE(8)];
  }

  get transition(): Transition | undefined {
    const { state } = this;
    if (state[5] === 0) return undefined;
    return {
      type: state[5],
      durationMs: Math.max(1, state[2] & 0x7f) * TRANSITION_UNIT_MS,
      stepPixels: Math.max(1, state[3]),
      isChangedAreaOnly: state[2] >= 0x80,
    };
  }

  get palette(): PaletteCell {
    const { state } = this;
    const flags = state[20];
    const [first, last] = [colourIndex(state[18]), colourIndex(state[19])].sort((a, b) => a - b);
    const cycle = { first, last, turns: Math.max(1, state.readUInt16BE(24)), returns: (flags & 0x10) !== 0 };
    return {
      number: state.readInt16BE(16),
      cycle: flags & 0x80 && last > first ? cycle : undefined,
      through: FADE_COLOURS[flags & 0x60],
      spreadFrames: flags & 0x04 ? Math.max(1, state.readUInt16BE(22)) : undefined,
      speed: Math.min(state[21] || 30, 30),
    };
  }

  /** The sprite in a channel, counted from 0 at the back. */
  sprite(channel: number): Sprite | undefined {
    const { state } = this;
    const at = SETTINGS_BYTES + channel * SPRITE_BYTES;
    if (state[at + 1] === 0) return undefined;
    return {
      type: state[at + 1],
      foreColour: colourIndex(state[at + 2]),
      backColour: colourIndex(state[at + 3]),
      lineWidth: Math.max(0, (state[at + 4] & 0x0f) - 1),
      ink: state[at + 5] & 0x3f,
      leavesTrail: (state[at + 5] & 0x40) !== 0,
      isStretched: (state[at + 5] & 0x80) !== 0,
      castNumber: state.readUInt16BE(at + 6),
      y: state.readInt16BE(at + 8),
      x: state.readInt16BE(at + 10),
      height: Math.max(0, state.readInt16BE(at + 12)),
      width: Math.max(0, state.readInt16BE(at + 14)),
    };
  }

  /** Back to front. */
  get sprites(): Sprite[] {
    const sprites: Sprite[] = [];
    for (let channel = 0; channel < CHANNEL_COUNT; channel++) {
      const sprite = this.sprite(channel);
      if (sprite) sprites.push(sprite);
    }
    return sprites;
  }
}

/** The frames that a movie may still have. Its score and its film loops draw on one allowance. */
export interface FrameAllowance {
  readonly limit: number;
  used: number;
}

/** A `vwsc` or `scvw` chunk. It stores each frame as changes to the last; keeping every frame whole makes seeks free. */
export function readScore(chunk: Fields, allowance: FrameAllowance): ScoreFrame[] {
  const score = chunk.slice(0, chunk.u32(0));
  const frames: ScoreFrame[] = [];
  let state = Buffer.alloc(STATE_BYTES);
  for (let at = 4; at < score.length; at += score.u16(at)) {
    if (++allowance.used > allowance.limit) throw score.fault(`takes the movie past ${allowance.limit} frames`);
    const patches = score.slice(at + 2, score.u16(at) - 2, `frame ${frames.length + 1} of ${score.what}`);
    if (patches.length > 0) state = Buffer.from(state);
    for (let next = 0; next < patches.length;) {
      const [length, position] = [2 * patches.u8(next), 2 * patches.u8(next + 1)];
      if (position + length > STATE_BYTES) throw patches.fault(`writes past channel ${CHANNEL_COUNT}`);
      state.set(patches.slice(next + 2, length).bytes, position);
      next += 2 + length;
    }
    frames.push(new ScoreFrame(state));
  }
  return frames;
}
