// The pieces of a topic's text, and the records that they make.
import { contextHash } from '../title/indexes.js';
import { join, packedS16, packedS32, packedU16, strz, u16, u32, type Bytes } from './bytes.js';

/** Text, a formatting code with its operands, or a list of those. */
export type Piece = string | Buffer | Piece[];

export const hashOf = (context: string) => contextHash(strz(context).subarray(0, -1));
const sized = (...data: Bytes[]) => join(u16(join(data).length), data);
const hotSpot = (code: Buffer, content: Piece): Piece => [code, content, join(0x89)];

export const TAB = join(0x83);
export const FONTS = { plain: 0, heading: 1, red: 2, symbol: 3 };
export const font = (number: number, content: Piece): Piece => [join(0x80, u16(number)), content, join(0x80, u16(0))];
export const jump = (content: Piece, context: string) => hotSpot(join(0xe3, u32(hashOf(context))), content);
export const popup = (content: Piece, context: string) => hotSpot(join(0xe2, u32(hashOf(context))), content);
export const jumpToNumber = (content: Piece, number: number) => hotSpot(join(0xe1, u32(number)), content);
export const command = (content: Piece, script: string) => hotSpot(join(0xc8, sized(strz(script))), content);
export const jumpToWindow = (content: Piece, context: string, window: number) =>
  hotSpot(join(0xeb, sized(1, u32(hashOf(context)), window)), content);
export const jumpToFile = (content: Piece, context: string, file: string, window?: string) =>
  hotSpot(join(0xeb, sized(window ? 6 : 4, u32(hashOf(context)), window ? strz(window) : [], strz(file))), content);
export const pictureNumber = (number: number, code = 0x86) =>
  join(code, 0x22, packedS32(4), packedU16(0), u16(0, number));
export const embedded = (description: string) =>
  join(0x86, 5, packedS32(strz(description).length + 6), u16(0, 0, 0), strz(description));

export interface ParagraphSpec {
  text: Piece;
  /** In half-points. */
  above?: number;
  left?: number;
  firstLine?: number;
  tabs?: number[];
  isCentred?: boolean;
  isBoxed?: boolean;
}

/** A paragraph, or a row of a table whose widths are in half-points. */
export type BlockSpec = Piece | ParagraphSpec | { widths: number[]; cells: Piece[] };

function encodeParagraph(spec: ParagraphSpec, codePage?: string) {
  const { above = 12, left = 0, firstLine = 0, tabs = [], isCentred, isBoxed } = spec;
  const flags = 0x252 | (isCentred ? 0x800 : 0) | (isBoxed ? 0x100 : 0);
  const fields = [
    [above, left, firstLine].map(packedS16),
    isBoxed ? [1, 0, 0] : [],
    packedS16(tabs.length),
    tabs.map(packedU16),
  ];
  const codes: Bytes[] = [packedS32(0), u16(0, flags), fields];
  const strings = [''];
  for (const piece of ([spec.text, join(0x82)] as unknown[]).flat(Infinity) as (string | Buffer)[]) {
    if (typeof piece === 'string') strings.push(strings.pop() + piece);
    else [codes[codes.length], strings[strings.length]] = [piece, ''];
  }
  return { codes: join(codes, 0xff), text: join(strings.map((each) => strz(each, codePage))) };
}

export function encodeBlock(block: BlockSpec, isWindows30: boolean, codePage?: string) {
  const isPiece = typeof block === 'string' || Buffer.isBuffer(block) || Array.isArray(block);
  const spec = isPiece ? { text: block } : block;
  const parts = ('cells' in spec ? spec.cells.map((text) => ({ text })) : [spec]).map((each) =>
    encodeParagraph(each, codePage),
  );
  const text = join(parts.map((part) => part.text));
  const codes =
    'cells' in spec
      ? join(
          spec.widths.length,
          1,
          spec.widths.map((width) => u16(width, 12)),
          parts.map((part, column) => [u16(column), 0, 0, 0, part.codes]),
          u16(-1),
        )
      : parts[0].codes;
  const type = 'cells' in spec ? 0x23 : isWindows30 ? 1 : 0x20;
  return { type, formatting: join(packedS32(codes.length), isWindows30 ? [] : packedU16(text.length), codes), text };
}
