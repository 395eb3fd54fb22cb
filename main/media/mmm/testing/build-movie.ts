// Writes Multimedia Movies for tests.
import { littleLongs, longs, macText, type MemberSpec, words } from './members.js';

export interface SpriteSpec {
  cast: number;
  type?: number;
  x?: number;
  y?: number;
  /** Giving a size stretches the sprite. */
  size?: number[];
  ink?: number;
  fore?: number;
  back?: number;
  lineWidth?: number;
  trails?: boolean;
}

export interface FrameSpec {
  sprites?: SpriteSpec[];
  script?: number;
  tempo?: number;
  sounds?: number[];
  transition?: { type: number; quarterSeconds?: number; step?: number; changedAreaOnly?: boolean };
  palette?: { number?: number; range?: number[]; flags?: number; speed?: number; frames?: number; turns?: number };
}

export interface MovieSpec {
  width?: number;
  height?: number;
  stageColour?: number;
  /** Sixtieths of a second in a frame. */
  ticks?: number;
  /** Numbered from 1; null leaves a slot empty. */
  cast?: (MemberSpec | null)[];
  frames?: FrameSpec[];
  baseId?: number;
  upperCaseIds?: boolean;
  name?: string;
  /** More chunks, or replacements by id. Null leaves one out. */
  chunks?: Record<string, Buffer | null>;
}

function spriteBytes({
  cast,
  type = 1,
  x = 0,
  y = 0,
  size,
  ink = 0,
  fore = 255,
  back = 0,
  lineWidth = 0,
  trails,
}: SpriteSpec) {
  const [width, height] = size ?? [999, 999];
  const flags = ink | (trails ? 0x40 : 0) | (size ? 0x80 : 0);
  return Buffer.concat([
    Buffer.of(0, type, fore ^ 0x80, back ^ 0x80, lineWidth + 1, flags),
    words(cast, y, x, height, width),
  ]);
}

function stateOf({ sprites = [], script = 0, tempo = 0, sounds = [], transition, palette }: FrameSpec) {
  const state = Buffer.alloc(416);
  const { type = 0, quarterSeconds = 4, step = 1, changedAreaOnly = false } = transition ?? {};
  state.set([script, 0x17, quarterSeconds | (changedAreaOnly ? 0x80 : 0), step, tempo, type]);
  words(sounds[0] ?? 0, sounds[1] ?? 0).copy(state, 6);
  const { number = 0, range = [0, 0], flags = 0, speed = 30, frames = 1, turns = 1 } = palette ?? {};
  state.set([...words(number), range[0] ^ 0x80, range[1] ^ 0x80, flags, speed, ...words(frames, turns)], 16);
  Buffer.concat(sprites.map(spriteBytes)).copy(state, 32);
  return state;
}

/** Each frame is one patch, from its first changed word to its last. */
export function scoreBytes(frames: FrameSpec[]) {
  let before = Buffer.alloc(416);
  const stored = frames.map(stateOf).map((state) => {
    const changed = [...state.keys()].filter((at) => state[at] !== before[at]).map((at) => at >> 1);
    before = state;
    if (changed.length === 0) return words(2);
    const [first, count] = [changed[0], changed.at(-1) - changed[0] + 1];
    return Buffer.concat([
      words(4 + 2 * count),
      Buffer.of(count, first),
      state.subarray(2 * first, 2 * (first + count)),
    ]);
  });
  const body = Buffer.concat(stored);
  return Buffer.concat([longs(body.length + 4), body]);
}

export function filmLoop(frames: FrameSpec[]): MemberSpec {
  return { record: Buffer.of(2, 0), chunk: ['scvw', scoreBytes(frames)] };
}

/** The layout of the label and script lists. Keys are whole words: a script's number is the high byte. */
export function textTable(entries: [key: number, text: string][]) {
  const texts = entries.map(([, text]) => text);
  const offsets = [...entries, [0]].flatMap(([key], index) => [key as number, texts.slice(0, index).join('').length]);
  return Buffer.concat([words(entries.length, ...offsets), macText(texts.join(''))]);
}

export function buildMovie(spec: MovieSpec = {}): Buffer {
  const {
    width = 4,
    height = 1,
    stageColour = 0,
    ticks = 6,
    cast = [],
    frames = [{}],
    baseId = 1024,
    name = 'Test',
  } = spec;
  const settings = Buffer.alloc(30);
  words(30, 0x400, 40, 60, 40 + height, 60 + width, 1, cast.length, (16 - ticks) << 8).copy(settings);
  words(stageColour, 8).copy(settings, 26);
  const records = cast.map((member) => Buffer.from(member ? [member.record.length, ...member.record] : [0]));
  const single = {
    mcnm: Buffer.of(),
    vwcf: settings,
    vwcr: Buffer.concat(records),
    vwsc: scoreBytes(frames),
    ...spec.chunks,
  };
  const chunks = [
    ...Object.entries(single).flatMap(([id, data]) => (data ? [{ id, data, resourceId: baseId }] : [])),
    ...cast.flatMap((member, index) =>
      member?.chunk ? [{ id: member.chunk[0], data: member.chunk[1], resourceId: baseId + index + 1 }] : [],
    ),
  ];

  const tag = (id: string) => Buffer.from(spec.upperCaseIds ? id.toUpperCase() : id);
  const even = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(bytes.length % 2)]);
  const tableBytes = 4 + 16 * (chunks.length + 2);
  const entries = [tag('cftc'), littleLongs(tableBytes, 0, 12)];
  let offset = 20 + tableBytes;
  const bodies = chunks.map(({ id, data, resourceId }) => {
    const title = id === 'mcnm' ? macText(name) : [];
    const body = Buffer.concat([littleLongs(resourceId), even(Buffer.of(title.length, ...title)), data]);
    const chunk = even(Buffer.concat([tag(id), littleLongs(body.length), body]));
    entries.push(tag(id), littleLongs(body.length, resourceId, offset));
    offset += chunk.length;
    return chunk;
  });
  const head = [
    Buffer.from('RIFF'),
    littleLongs(offset - 8),
    Buffer.from('RMMP'),
    tag('cftc'),
    littleLongs(tableBytes, 0),
  ];
  return Buffer.concat([...head, ...entries, Buffer.alloc(16), ...bodies]);
}
