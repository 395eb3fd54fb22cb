import { join, packedU16, packedU32, packLz77, packRuns, padded, strz, u16, u32, type Bytes } from './bytes.js';

export interface RegionSpec {
  code: number;
  box: [x: number, y: number, width: number, height: number];
  name?: string;
  target: string;
}

export interface BitmapSpec {
  width: number;
  height: number;
  /** 0xRRGGBB at a point, counted from the top left. */
  colourAt: (x: number, y: number) => number;
  bits?: 1 | 4 | 8 | 24;
  packing?: 0 | 1 | 2 | 3;
  dpi?: number;
  isTransparent?: boolean;
  regions?: RegionSpec[];
}

function encodeRows({ width, height, colourAt, bits = 8 }: BitmapSpec) {
  const palette: number[] = [];
  const stride = Math.ceil((width * bits) / 32) * 4;
  const rows = Buffer.alloc(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const colour = colourAt(x, y);
      const at = (height - 1 - y) * stride + ((x * bits) >> 3);
      if (bits === 24) rows.writeUIntLE(colour, at, 3);
      else
        rows[at] |=
          (palette.includes(colour) ? palette.indexOf(colour) : palette.push(colour) - 1) <<
          (8 - bits - ((x * bits) & 7));
    }
  }
  return { palette, rows };
}

function withParts(head: Buffer, palette: Buffer, data: Buffer, regions: RegionSpec[] = []) {
  const records = regions.map(({ code, box }) => join(code, 0, 0, u16(...box), u32(0)));
  const strings = regions.map(({ name = '', target }) => join(strz(name), strz(target)));
  const table = regions.length ? join(1, u16(regions.length), u32(0), records, strings) : join();
  const sized = join(head, packedU32(data.length), packedU32(table.length));
  const dataAt = sized.length + 8 + palette.length;
  return join(sized, u32(dataAt, table.length && dataAt + data.length), palette, data, table);
}

function pictureFile(versions: Buffer[]) {
  const offsets = versions.map((_, index) => 4 + 4 * versions.length + join(versions.slice(0, index)).length);
  return join(u16(0x706c, versions.length), u32(...offsets), versions);
}

/** A title's picture, which is also a .SHG or .MRB file, with one version for each resolution. */
export function picture(...versions: BitmapSpec[]) {
  return pictureFile(
    versions.map((spec) => {
      const { width, height, bits = 8, packing = 0, dpi = 96, isTransparent } = spec;
      const { palette, rows } = encodeRows(spec);
      const runs = packing & 1 ? packRuns(rows) : rows;
      const sizes = [width, height, palette.length, isTransparent ? 1 : 0].map(packedU32);
      const head = join(6, packing, packedU32(dpi), packedU32(dpi), packedU16(1), packedU16(bits), sizes);
      return withParts(head, u32(...palette), packing & 2 ? packLz77(runs) : runs, spec.regions);
    }),
  );
}

export function dib(spec: BitmapSpec, compression = 0, stored?: Buffer) {
  const { palette, rows } = encodeRows(spec);
  const header = join(
    u32(40, spec.width, spec.height),
    u16(1, spec.bits ?? 8),
    u32(compression, 0, 0, 0, palette.length, 0),
  );
  return { head: join(header, u32(...palette)), rows: stored ?? rows };
}

export function bmpFile(...args: Parameters<typeof dib>) {
  const { head, rows } = dib(...args);
  return join(Buffer.from('BM'), u32(14 + head.length + rows.length, 0, 14 + head.length), head, rows);
}

/** A picture that holds a metafile of these records, an inch square. */
export function drawing(...records: [record: number, ...data: Bytes[]][]) {
  const encoded = [...records, [0] as [number]].map(([record, ...data]) => {
    const words = Math.ceil(join(data).length / 2);
    return join(u32(words + 3), u16(record), padded(data, words * 2));
  });
  const metafile = join(padded(u16(1, 9, 0x300), 18), encoded);
  const head = join(8, 2, packedU16(8), u16(2540, 2540), packedU32(metafile.length));
  return pictureFile([withParts(head, join(), packLz77(metafile))]);
}
