import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { fileError, MciError } from '../../mci/errors.js';
import { checkLimit, damaged, Reader } from './reader.js';

/** An internal file that is read whole: an index, a phrase table, a picture. Text and baggage are read in pieces. */
export const MAX_PART_BYTES = 64 * 2 ** 20;
export const MAX_TREE_ENTRIES = 1_000_000;

const SIGNATURE = 0x00035f3f;
const TREE_SIGNATURE = 0x293b;
const TREE_HEADER_BYTES = 38;
const FILE_HEADER_BYTES = 9;

/** Bytes that can be read in any order. A read past the end comes back short. */
export interface ByteSource {
  readonly size: number;
  read(offset: number, count: number): Buffer;
}

export interface OpenFile extends ByteSource {
  close(): void;
}

export function openFile(file: string): OpenFile {
  let descriptor: number | undefined;
  const guarded = <T>(action: (descriptor: number) => T): T => {
    if (descriptor === undefined) throw new MciError('FILE_READ', `"${file}" has been closed.`);
    try {
      return action(descriptor);
    } catch (error) {
      throw fileError(file, error);
    }
  };
  const close = (): void => {
    if (descriptor !== undefined) closeSync(descriptor);
    descriptor = undefined;
  };
  try {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new MciError('INVALID_FILE', `"${file}" is not a plain file.`);
    const read = (offset: number, count: number): Buffer => {
      const bytes = Buffer.alloc(Math.max(0, Math.min(count, stats.size - offset)));
      return bytes.subarray(0, bytes.length && guarded((from) => readSync(from, bytes, 0, bytes.length, offset)));
    };
    return { size: stats.size, read, close };
  } catch (error) {
    close();
    throw fileError(file, error);
  }
}

export function hasTitleSignature(source: ByteSource): boolean {
  const start = source.read(0, 4);
  return start.length === 4 && start.readUInt32LE() === SIGNATURE;
}

/** Calls `readEntry` for each entry of a B+ tree, in key order. */
export function walkTree(tree: Reader, readEntry: (page: Reader) => void): void {
  if (tree.u16() !== TREE_SIGNATURE) throw damaged('an index lacks its signature');
  const pageBytes = tree.seek(4).u16();
  let page = tree.seek(26).s16();
  const levels = tree.seek(32).s16();
  if (tree.s32() === 0) return;
  const visited = new Set<number>();
  const enter = (): Reader => {
    if (page < 0 || visited.has(page)) throw damaged('the pages of an index form a loop');
    visited.add(page);
    const start = TREE_HEADER_BYTES + page * pageBytes;
    return new Reader(tree.data.subarray(start, start + pageBytes), 'a page of an index');
  };
  for (let level = 1; level < levels; level++) page = enter().seek(4).s16();
  let total = 0;
  while (page !== -1) {
    const leaf = enter();
    const count = leaf.seek(2).u16();
    page = leaf.seek(6).s16();
    checkLimit((total += count), MAX_TREE_ENTRIES, 'entries in one index');
    for (let index = 0; index < count; index++) readEntry(leaf);
  }
}

/** The small file system inside a title. Names are kept as Latin-1, a character for each stored byte. */
export class Container {
  readonly #offsets = new Map<string, number>();

  constructor(private readonly source: ByteSource) {
    if (!hasTitleSignature(source)) {
      throw new MciError('INVALID_FILE', 'It is not a Multimedia Viewer or Windows Help file.');
    }
    const directoryOffset = new Reader(source.read(4, 4), 'its header').u32();
    walkTree(whole(this.#fileAt(directoryOffset, 'the directory'), 'the directory'), (page) =>
      this.#offsets.set(page.strz().toString('latin1'), page.u32()),
    );
  }

  get names(): string[] {
    return [...this.#offsets.keys()];
  }

  open(name: string): ByteSource | undefined {
    const offset = this.#offsets.get(name);
    return offset === undefined ? undefined : this.#fileAt(offset, name);
  }

  read(name: string): Reader | undefined {
    const file = this.open(name);
    return file && whole(file, name);
  }

  #fileAt(offset: number, name: string): ByteSource {
    const header = this.source.read(offset, FILE_HEADER_BYTES);
    if (header.length < FILE_HEADER_BYTES) throw damaged(`${name} lies past its end, so it may have been cut short`);
    const start = offset + FILE_HEADER_BYTES;
    const size = Math.min(header.readUInt32LE(4), this.source.size - start);
    return { size, read: (at, count) => this.source.read(start + at, Math.max(0, Math.min(count, size - at))) };
  }
}

export function whole(file: ByteSource, name: string): Reader {
  checkLimit(file.size, MAX_PART_BYTES, `bytes in ${name}`);
  return new Reader(file.read(0, file.size), name);
}
