import { MciError } from '../../../mci/errors.js';
import { LocalFile } from '../../local-file.js';
import { MAX_FILE_BYTES, MAX_FILM_LOOP_DEPTH, MAX_SCORE_FRAMES, MAX_SPRITES, MAX_STAGE_SIDE } from '../limits.js';
import { type Cast, readCast } from './cast.js';
import { type Chunk, Container } from './container.js';
import { Fields } from './fields.js';
import { readScore, type ScoreFrame } from './score.js';

/** A movie in which every size and offset has been checked: nothing that uses it can meet damage. */
export interface Movie {
  /** Its name on the Macintosh that made it. */
  name: string;
  width: number;
  height: number;
  stageColour: number;
  /** The rate until the score sets another. */
  framesPerSecond: number;
  cast: Cast;
  frames: ScoreFrame[];
  /** Marker names and their frames, counted from 1. */
  readonly labels: TextEntry[];
  /** Texts by script number. */
  scripts: TextEntry[];
}

export interface TextEntry {
  key: number;
  text: string;
}

const DEFAULT_FRAMES_PER_SECOND = 15;

/** The layout of `vwlb` and `vwac`: a key and an offset for each entry, one more to end the last, then the text. */
function readTextTable(table: Fields | undefined, keyAt: (table: Fields, offset: number) => number): TextEntry[] {
  if (!table?.length) return [];
  const count = table.u16(0);
  const textAt = 2 + 4 * (count + 1);
  return Array.from({ length: count }, (_, index) => {
    const [start, end] = [table.u16(4 + 4 * index), table.u16(8 + 4 * index)];
    return { key: keyAt(table, 2 + 4 * index), text: table.text(textAt + start, end - start) };
  });
}

/** Film loops may hold film loops, so a few bytes could ask for endless drawing. */
function checkFilmLoops(frames: ScoreFrame[], cast: Cast, score: Fields): void {
  const known = new Map<ScoreFrame[], { sprites: number; depth: number }>();
  const measure = (reel: ScoreFrame[], level: number): { sprites: number; depth: number } => {
    let most = known.get(reel);
    if (level + (most?.depth ?? 0) > MAX_FILM_LOOP_DEPTH) {
      throw score.fault(`has film loops that hold themselves, or are nested more than ${MAX_FILM_LOOP_DEPTH} deep`);
    }
    if (most) return most;
    most = { sprites: 0, depth: 0 };
    for (const frame of reel) {
      let sprites = 0;
      for (const { castNumber } of frame.sprites) {
        const member = cast.get(castNumber);
        const inner = member?.kind === 'film loop' ? measure(member.frames, level + 1) : undefined;
        sprites += 1 + (inner?.sprites ?? 0);
        if (inner) most.depth = Math.max(most.depth, inner.depth + 1);
      }
      if (sprites > MAX_SPRITES) throw score.fault(`has a frame of more than ${MAX_SPRITES} sprites`);
      most.sprites = Math.max(most.sprites, sprites);
    }
    known.set(reel, most);
    return most;
  };
  if ([...cast.values()].some((member) => member?.kind === 'film loop')) measure(frames, 0);
}

export function parseMovie(bytes: Buffer): Movie {
  const container = new Container(bytes);
  const required = (id: string, what: string): Chunk => {
    const chunk = container.find(id);
    if (!chunk) throw new Fields(bytes, what).fault(`(chunk "${id}") is missing`);
    return { ...chunk, data: chunk.data.named(what) };
  };
  const settings = required('vwcf', 'the configuration').data;
  const records = required('vwcr', 'the cast');
  const score = required('vwsc', 'the score').data;

  const { width, height } = settings.box(4);
  if (Math.min(width, height) < 1 || Math.max(width, height) > MAX_STAGE_SIDE) {
    throw settings.fault(`gives a stage of ${width} by ${height} pixels; a side must be from 1 to ${MAX_STAGE_SIDE}`);
  }
  const allowance = { limit: MAX_SCORE_FRAMES, used: 0 };
  const frames = readScore(score, allowance);
  if (frames.length === 0) throw score.fault('has no frames');
  const firstNumber = settings.u16(12) || 1;
  const cast = readCast(container, records.data, { baseId: records.resourceId, firstNumber, allowance });
  checkFilmLoops(frames, cast, score);

  const ticksPerFrame = 16 - settings.s8(16);
  const name = container.find('mcnm')?.name;
  return {
    name: name?.text(0, name.length) ?? '',
    width,
    height,
    stageColour: settings.u16(26) & 255,
    framesPerSecond: ticksPerFrame > 0 ? 60 / ticksPerFrame : DEFAULT_FRAMES_PER_SECOND,
    cast,
    frames,
    // Playing needs no label, so damage to them must not refuse the movie.
    get labels() {
      return readTextTable(container.find('vwlb')?.data.named('the label list'), (table, at) => table.u16(at));
    },
    scripts: readTextTable(container.find('vwac')?.data.named('the script list'), (table, at) => table.u8(at)),
  };
}

/** Reads the file whole, as Director did: any frame may need any part of it. */
export function readMovie(file: string): Movie {
  const bytes = LocalFile.with(file, (source) => {
    if (source.sizeBytes <= MAX_FILE_BYTES) return source.read(0, source.sizeBytes);
    throw new MciError(
      'INVALID_FILE',
      `"${file}" is over the ${MAX_FILE_BYTES / 2 ** 20} MB limit for a Multimedia Movie.`,
    );
  });
  try {
    return parseMovie(bytes);
  } catch (error) {
    if (!(error instanceof MciError)) throw error;
    throw new MciError(error.errorName, `"${file}" cannot be played as a Multimedia Movie: ${error.message}.`);
  }
}
