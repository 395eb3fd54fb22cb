import { BLACK, type Palette } from '../palette.js';
import { type Bitmap, readBitmap } from './bitmap.js';
import type { Container } from './container.js';
import type { Fields } from './fields.js';
import { type FrameAllowance, readScore, type ScoreFrame } from './score.js';
import { readSound, type Sound } from './sound.js';
import { type FontNames, readFontNames, readStyledText, type StyledText } from './styled-text.js';

export interface BitmapMember extends Bitmap {
  kind: 'bitmap';
  /** The point, from the image's top left, that lands on a sprite's position. */
  anchorX: number;
  anchorY: number;
}

export type Outline = 'rectangle' | 'rounded' | 'oval' | 'falling line' | 'rising line';

export interface ShapeMember {
  kind: 'shape';
  outline: Outline;
  isFilled: boolean;
}

export interface TextMember extends StyledText {
  kind: 'text';
  width: number;
  height: number;
  growsToFit: boolean;
  scrollPixels: number;
  alignment: 'left' | 'centre' | 'right';
  borderPixels: number;
  marginPixels: number;
  shadowPixels: number;
  /** 0xRRGGBB. */
  background: number;
  button?: 'push' | 'check box' | 'radio';
}

export interface FilmLoopMember {
  kind: 'film loop';
  frames: ScoreFrame[];
}

export type Member =
  | BitmapMember
  | ShapeMember
  | TextMember
  | FilmLoopMember
  | { kind: 'palette'; colours: Palette }
  | ({ kind: 'sound' } & Sound);

/** Members by cast number. Empty slots, and kinds that are not played, are undefined. */
export type Cast = ReadonlyMap<number, Member | undefined>;

const Kind = { BITMAP: 1, FILM_LOOP: 2, TEXT: 3, PALETTE: 4, SOUND: 6, BUTTON: 7, SHAPE: 8 } as const;
const OUTLINES: Partial<Record<number, Outline>> = { 1: 'rectangle', 2: 'rounded', 3: 'oval', 4: 'falling line' };
const RISING = 6;
const BUTTONS: Partial<Record<number, TextMember['button']>> = { 2: 'check box', 3: 'radio' };
const LAST_CAST_NUMBER = 0xffff;

function readPalette(chunk: Fields): Palette {
  const count = Math.min(256, Math.floor(chunk.length / 6));
  if (count === 0) throw chunk.fault('has no colours');
  const colours = new Uint32Array(256);
  for (let index = 0; index < count; index++) colours[index] = chunk.rgb(6 * index);
  // Sprites call the last colour 255 however short the palette is.
  colours[BLACK] = colours[count - 1];
  return colours;
}

function bitmapMember(record: Fields, chunk: Fields): BitmapMember {
  const { x, y } = record.box(4);
  return { kind: 'bitmap', ...readBitmap(chunk), anchorX: record.s16(22) - x, anchorY: record.s16(20) - y };
}

function shapeMember(record: Fields): ShapeMember {
  const outline = OUTLINES[record.u16(2)] ?? 'rectangle';
  const rises = outline === 'falling line' && record.u8(18) === RISING;
  return { kind: 'shape', outline: rises ? 'rising line' : outline, isFilled: record.u8(16) !== 0 };
}

function textMember(record: Fields, text: StyledText): TextMember {
  const { width, height } = record.box(16);
  return {
    kind: 'text',
    ...text,
    width,
    height,
    borderPixels: record.u8(2),
    marginPixels: record.u8(3),
    shadowPixels: record.u8(4),
    growsToFit: record.u8(5) === 0,
    alignment: record.s16(6) === 0 ? 'left' : record.s16(6) > 0 ? 'centre' : 'right',
    background: record.rgb(8),
    scrollPixels: record.u16(14),
    button: record.u8(0) === Kind.BUTTON ? (BUTTONS[record.u16(30)] ?? 'push') : undefined,
  };
}

interface Resources {
  /** The member's own chunk. One that is missing may live in a shared cast, so it is no fault. */
  chunk(id: string, noun: string): Fields | undefined;
  fontNames: FontNames;
  allowance: FrameAllowance;
}

function readMember(record: Fields, { chunk, fontNames, allowance }: Resources): Member | undefined {
  const from = (id: string, noun: string, read: (data: Fields) => Member | undefined): Member | undefined => {
    const data = chunk(id, noun);
    return data && read(data);
  };
  switch (record.u8(0)) {
    case Kind.BITMAP:
      return from('dib ', 'bitmap', (data) => bitmapMember(record, data));
    case Kind.FILM_LOOP:
      return from('scvw', 'film loop', (data) => ({ kind: 'film loop', frames: readScore(data, allowance) }));
    case Kind.TEXT:
    case Kind.BUTTON:
      return from('stxt', 'text', (data) => textMember(record, readStyledText(data, fontNames)));
    case Kind.PALETTE:
      return from('clut', 'palette', (data) => ({ kind: 'palette', colours: readPalette(data) }));
    case Kind.SOUND:
      return from('snd ', 'sound', (data) => {
        const sound = readSound(data);
        return sound && { kind: 'sound', ...sound };
      });
    case Kind.SHAPE:
      return shapeMember(record);
    default:
      return undefined;
  }
}

/** The `vwcr` records and the chunks that go with them. Member n's chunk has the resource id `baseId` + n. */
export function readCast(
  container: Container,
  records: Fields,
  { baseId, firstNumber, allowance }: { baseId: number; firstNumber: number; allowance: FrameAllowance },
): Cast {
  const fontNames = readFontNames(container.find('vwfm')?.data.named('the font list'));
  const cast = new Map<number, Member | undefined>();
  for (let at = 0, number = firstNumber; at < records.length; at += 1 + records.u8(at), number++) {
    if (number > LAST_CAST_NUMBER) throw records.fault(`goes past member ${LAST_CAST_NUMBER}`);
    const record = records.slice(at + 1, records.u8(at), `the record of cast member ${number}`);
    const chunk: Resources['chunk'] = (id, noun) =>
      container.find(id, baseId + number)?.data.named(`${noun} ${number}`);
    cast.set(number, record.length > 0 ? readMember(record, { chunk, fontNames, allowance }) : undefined);
  }
  return cast;
}
