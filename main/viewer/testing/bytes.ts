// The small encodings of a title, for writing fixtures.
import iconv from 'iconv-lite';

export type Bytes = number | Uint8Array | Bytes[];

export const join = (...parts: Bytes[]): Buffer =>
  Buffer.concat(
    parts.map((part) => (typeof part === 'number' ? Buffer.of(part) : Array.isArray(part) ? join(...part) : part)),
  );
export const u16 = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
export const u32 = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
export const strz = (text: string, codePage = 'windows-1252') => join(iconv.encode(text, codePage), 0);
export const padded = (bytes: Bytes, size: number) => Buffer.concat([join(bytes)], size);

export const packedU16 = (value: number) => (value < 128 ? join(value << 1) : u16((value << 1) | 1));
export const packedS16 = (value: number) =>
  Math.abs(value) < 64 ? join((value + 64) << 1) : u16(((value + 0x4000) << 1) | 1);
export const packedU32 = (value: number) => (value < 0x8000 ? u16(value << 1) : u32(value * 2 + 1));
export const packedS32 = (value: number) =>
  value < 0x4000 ? u16((value + 0x4000) << 1) : u32((value + 2 ** 30) * 2 + 1);

export function packLz77(input: Buffer) {
  const output: number[] = [];
  for (let at = 0; at < input.length;) {
    const control = output.push(0) - 1;
    for (let bit = 0; bit < 8 && at < input.length; bit++) {
      const from = at > 0 && at + 3 <= input.length ? input.lastIndexOf(input.subarray(at, at + 3), at - 1) : -1;
      if (from < 0 || at - from > 4096) {
        output.push(input[at++]);
        continue;
      }
      let length = 3;
      while (length < 18 && at + length < input.length && input[from + length] === input[at + length]) length++;
      output[control] |= 1 << bit;
      output.push(...u16(((length - 3) << 12) | (at - from - 1)));
      at += length;
    }
  }
  return Buffer.from(output);
}

export function packRuns(input: Buffer) {
  const output: number[] = [];
  for (let at = 0; at < input.length;) {
    let length = 1;
    while (length < 127 && input[at + length] === input[at]) length++;
    output.push(length > 1 ? length : 0x81, input[at]);
    at += length;
  }
  return Buffer.from(output);
}

/** A B+ tree. With more than one leaf it gets an index page, which holds only the way to the first. */
export function tree(entries: Buffer[], pageBytes = 512) {
  const leaves: Buffer[][] = [[]];
  for (const entry of entries) {
    if (join(leaves.at(-1)!, entry).length > pageBytes - 8) leaves.push([]);
    leaves.at(-1)!.push(entry);
  }
  const pages = leaves.map((leaf, at) => join(u16(0, leaf.length, at - 1, at + 1 < leaves.length ? at + 1 : -1), leaf));
  if (leaves.length > 1) pages.push(u16(0, 0, 0));
  const counts = u16(pages.length - 1, -1, pages.length, leaves.length > 1 ? 2 : 1);
  return join(
    padded(u16(0x293b, 2, pageBytes), 26),
    counts,
    u32(entries.length),
    pages.map((page) => padded(page, pageBytes)),
  );
}

/** The file system that holds a title's parts. */
export function container(files: Record<string, Uint8Array>) {
  const stored = (bytes: Uint8Array) => join(u32(bytes.length + 9, bytes.length), 0, bytes);
  const names = Object.keys(files).sort();
  let offset = 16;
  const entries = names.map((name) => {
    const entry = join(strz(name), u32(offset));
    offset += files[name].length + 9;
    return entry;
  });
  const body = join(
    names.map((name) => stored(files[name])),
    stored(tree(entries)),
  );
  return join(u32(0x00035f3f, offset, -1, 16 + body.length), body);
}
