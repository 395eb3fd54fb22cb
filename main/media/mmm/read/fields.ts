import { MciError } from '../../../mci/errors.js';
import { decodeAs } from '../../text.js';
import { type Box, boxBetween } from '../box.js';

/** A named stretch of the file. Every read is checked against its end. Numbers are big-endian unless marked. */
export class Fields {
  /** @param what Names the stretch in errors: "the score", "bitmap 12". */
  constructor(
    readonly bytes: Buffer,
    readonly what: string,
  ) {}

  get length(): number {
    return this.bytes.length;
  }

  /** The error for something wrong with this stretch. `problem` continues a sentence that starts with its name. */
  fault(problem: string): MciError {
    return new MciError('INVALID_FILE', `${this.what} ${problem}`);
  }

  slice(offset: number, length = Math.max(0, this.length - offset), what = this.what): Fields {
    return new Fields(this.bytes.subarray(this.#checked(offset, length), offset + length), what);
  }

  named(what: string): Fields {
    return new Fields(this.bytes, what);
  }

  u8(offset: number): number {
    return this.bytes[this.#checked(offset, 1)];
  }

  s8(offset: number): number {
    return this.bytes.readInt8(this.#checked(offset, 1));
  }

  u16(offset: number): number {
    return this.bytes.readUInt16BE(this.#checked(offset, 2));
  }

  s16(offset: number): number {
    return this.bytes.readInt16BE(this.#checked(offset, 2));
  }

  u32(offset: number): number {
    return this.bytes.readUInt32BE(this.#checked(offset, 4));
  }

  u16le(offset: number): number {
    return this.bytes.readUInt16LE(this.#checked(offset, 2));
  }

  u32le(offset: number): number {
    return this.bytes.readUInt32LE(this.#checked(offset, 4));
  }

  s32le(offset: number): number {
    return this.u32le(offset) | 0;
  }

  /** A QuickDraw rectangle: top, left, bottom, right. */
  box(offset: number): Box {
    return boxBetween(this.s16(offset + 2), this.s16(offset), this.s16(offset + 6), this.s16(offset + 4));
  }

  /** A QuickDraw colour, 16 bits a part, as 0xRRGGBB. */
  rgb(offset: number): number {
    return (this.u8(offset) << 16) | (this.u8(offset + 2) << 8) | this.u8(offset + 4);
  }

  /** Mac Roman text. */
  text(offset: number, length: number): string {
    return decodeAs(this.slice(offset, length).bytes, 'macintosh');
  }

  #checked(offset: number, length: number): number {
    if (length < 0) throw this.fault(`has a part that ends before it starts, at byte ${offset}`);
    if (offset + length > this.length) {
      throw this.fault(`is cut short: it has ${this.length} bytes and needs ${offset + length}`);
    }
    return offset;
  }
}
