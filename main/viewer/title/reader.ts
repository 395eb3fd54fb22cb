import { MciError } from '../../mci/errors.js';

export function damaged(cause: string): MciError {
  return new MciError('INVALID_FILE', `The title is damaged: ${cause}.`);
}

/** Refuses a size or a count past one of the stated limits. */
export function checkLimit(amount: number, limit: number, what: string): void {
  if (amount > limit) throw new MciError('INVALID_FILE', `The title is too large: it has more than ${limit} ${what}.`);
}

/** Reads little-endian and packed numbers in order. Reading past the end is an error that names the part. */
export class Reader {
  constructor(
    readonly data: Buffer,
    private readonly part: string,
    public at = 0,
  ) {}

  get left(): number {
    return this.data.length - this.at;
  }

  /** Moves on by `count` bytes, and returns where they start. */
  skip(count: number): number {
    if (count < 0 || this.at < 0 || count > this.left) throw damaged(`${this.part} ends too soon`);
    this.at += count;
    return this.at - count;
  }

  seek(at: number): this {
    this.at = at;
    return this;
  }

  bytes(count: number): Buffer {
    return this.data.subarray(this.skip(count), this.at);
  }

  u8(): number {
    return this.data[this.skip(1)];
  }

  u16(): number {
    return this.data.readUInt16LE(this.skip(2));
  }

  s16(): number {
    return this.data.readInt16LE(this.skip(2));
  }

  u32(): number {
    return this.data.readUInt32LE(this.skip(4));
  }

  s32(): number {
    return this.data.readInt32LE(this.skip(4));
  }

  /** Three bytes, as the COLORREF that Windows would make of them: red is lowest. */
  colour(): number {
    return this.data.readUIntLE(this.skip(3), 3);
  }

  /** The bytes up to a NUL, or up to the end where there is none. */
  strz(): Buffer {
    const text = untilNul(this.data.subarray(this.skip(0)));
    this.at = Math.min(this.at + text.length + 1, this.data.length);
    return text;
  }

  packedU16(): number {
    return (this.#isLong ? this.u16() : this.u8()) >> 1;
  }

  packedS16(): number {
    return this.#isLong ? (this.u16() >> 1) - 0x4000 : (this.u8() >> 1) - 0x40;
  }

  packedU32(): number {
    return (this.#isLong ? this.u32() : this.u16()) >>> 1;
  }

  packedS32(): number {
    return this.#isLong ? (this.u32() >>> 1) - 0x40000000 : (this.u16() >> 1) - 0x4000;
  }

  get #isLong(): boolean {
    return (this.data[this.at] & 1) === 1;
  }
}

export function untilNul(bytes: Buffer): Buffer {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}
