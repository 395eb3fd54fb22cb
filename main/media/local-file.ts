import fs from 'node:fs';
import { MciError, fileError } from '../mci/errors.js';

/** Returns the size of a regular file. Anything else is refused: opening a pipe or a device could block for ever. */
export function assertReadableFile(file: string): number {
  try {
    const stats = fs.statSync(file);
    if (!stats.isFile()) {
      throw new MciError('INVALID_FILE', `"${file}" is ${stats.isDirectory() ? 'a folder, ' : ''}not a regular file.`);
    }
    fs.accessSync(file, fs.constants.R_OK);
    return stats.size;
  } catch (error) {
    throw fileError(file, error);
  }
}

/** A file open for reading at any offset. */
export class LocalFile {
  readonly sizeBytes: number;
  readonly #descriptor: number;

  constructor(readonly path: string) {
    this.sizeBytes = assertReadableFile(path);
    this.#descriptor = this.#attempt(() => fs.openSync(path, 'r'));
  }

  /** Opens a file for the length of one synchronous job. */
  static with<T>(path: string, use: (file: LocalFile) => T): T {
    const file = new LocalFile(path);
    try {
      return use(file);
    } finally {
      file.close();
    }
  }

  /** Returns the bytes read, which are fewer than asked for only at the end of the file. */
  readInto(target: Uint8Array, offset: number): number {
    return this.#attempt(() => fs.readSync(this.#descriptor, target, 0, target.length, offset));
  }

  read(offset: number, byteCount: number): Buffer {
    const bytes = Buffer.alloc(Math.max(0, Math.min(byteCount, this.sizeBytes - offset)));
    return bytes.length ? bytes.subarray(0, this.readInto(bytes, offset)) : bytes;
  }

  close(): void {
    fs.closeSync(this.#descriptor);
  }

  #attempt<T>(call: () => T): T {
    try {
      return call();
    } catch (error) {
      throw fileError(this.path, error);
    }
  }
}
