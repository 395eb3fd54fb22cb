import { declaredCodePage } from './code-page.js';
import { checkLimit, damaged, Reader, untilNul } from './reader.js';

const MAX_SYSTEM_RECORDS = 4096;

const SIGNATURE = 0x036c;
const VIEWER_MINOR = 27;
const WINDOW_RECORD_BYTES = 90;

/** A place on the screen, in 1024ths of its width and height. */
export interface Placement {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A window that the author defined. Colours are COLORREFs. */
export interface WindowDefinition {
  name: string;
  caption?: string;
  placement?: Placement;
  isMaximized?: boolean;
  staysOnTop?: boolean;
  background?: number;
  headingBackground?: number;
}

/** How the text is stored. It must be known before any of the text, and so the code page, can be read. */
export interface Layout {
  minor: number;
  isWindows30: boolean;
  isPacked: boolean;
  blockBytes: number;
}

export interface SystemFile {
  layout: Layout;
  codePage?: string;
  /** The rest, once the code page is settled. */
  describe(decode: (bytes: Buffer) => string): TitleSettings;
}

export interface TitleSettings {
  title: string;
  copyright: string;
  contentsOffset?: number;
  startupCommands: string[];
  windows: WindowDefinition[];
}

const RECORD = { title: 1, copyright: 2, contents: 3, startup: 4, window: 6, locale: 9, charset: 11 };

export function readSystem(file: Reader): SystemFile {
  if (file.u16() !== SIGNATURE) throw damaged('|SYSTEM lacks its signature');
  const minor = file.u16();
  const flags = file.seek(10).u16();
  const isWindows30 = minor <= 16;
  const isPacked = !isWindows30 && (flags === 4 || flags === 8);
  const records: { type: number; data: Buffer }[] = isWindows30 ? [{ type: RECORD.title, data: file.strz() }] : [];
  while (!isWindows30 && file.left >= 4) {
    const type = file.u16();
    const size = file.u16();
    checkLimit(records.push({ type, data: file.bytes(Math.min(size, file.left)) }), MAX_SYSTEM_RECORDS, 'settings');
  }
  const all = (type: number, minBytes = 0): Buffer[] =>
    records.filter((record) => record.type === type && record.data.length >= minBytes).map(({ data }) => data);
  const charset = all(RECORD.charset, 1).at(0)?.[0];
  const locale = all(RECORD.locale, 10).at(0)?.readUInt16LE(8);
  return {
    layout: { minor, isWindows30, isPacked, blockBytes: isWindows30 || flags === 8 ? 2048 : 4096 },
    // Viewer gives those two record types other meanings.
    codePage: minor === VIEWER_MINOR ? undefined : declaredCodePage(charset, locale),
    describe(decode) {
      const text = (bytes: Buffer): string => decode(untilNul(bytes));
      return {
        title: all(RECORD.title).map(text).at(0) ?? '',
        copyright: all(RECORD.copyright).map(text).at(0) ?? '',
        contentsOffset: all(RECORD.contents, 4).at(0)?.readInt32LE(),
        startupCommands: all(RECORD.startup).map(text),
        windows: all(RECORD.window).map((data) => readWindow(data, text)),
      };
    },
  };
}

function readWindow(data: Buffer, text: (bytes: Buffer) => string): WindowDefinition {
  const name = text(data.subarray(12, 21));
  const caption = text(data.subarray(21, 72));
  // The layout of the rest of Viewer 2.0's longer record is not known.
  if (data.length !== WINDOW_RECORD_BYTES) return { name, caption };
  const record = new Reader(data, 'a window');
  const validity = record.u16();
  const ifValid = <T>(bits: number, value: T): T | undefined => ((validity & bits) === bits ? value : undefined);
  record.seek(72);
  return {
    name,
    caption: ifValid(0x04, caption),
    placement: ifValid(0x78, { x: record.s16(), y: record.s16(), width: record.s16(), height: record.s16() }),
    isMaximized: ifValid(0x80, (record.u16() & 1) === 1),
    staysOnTop: ifValid(0x400, true),
    background: ifValid(0x100, record.colour()),
    headingBackground: ifValid(0x200, record.seek(86).colour()),
  };
}
