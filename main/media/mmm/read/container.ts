import { MAX_CHUNKS } from '../limits.js';
import { Fields } from './fields.js';

export interface Chunk {
  resourceId: number;
  name: Fields;
  data: Fields;
}

const TABLE_OFFSET = 12;
const ENTRY_BYTES = 16;

const idAt = (fields: Fields, offset: number): string => fields.slice(offset, 4).bytes.toString('latin1').toLowerCase();

/** The RIFF wrapper: Macintosh resources as chunks, found through a table of contents. */
export class Container {
  /** The entries in the table of contents, its own included. */
  readonly entryCount: number;
  readonly #chunks = new Map<string, Map<number, Chunk>>();

  constructor(bytes: Buffer) {
    const file = new Fields(bytes, 'the file');
    if (idAt(file, 0) !== 'riff' || idAt(file, 8) !== 'rmmp') throw file.fault('is not a RIFF file of form RMMP');
    // The size leaves out the first eight bytes, but a writer that counted them has lost nothing.
    file.slice(0, file.u32le(4));
    if (idAt(file, TABLE_OFFSET) !== 'cftc') throw file.fault('has no table of contents');
    const table = file.slice(TABLE_OFFSET + 8, file.u32le(TABLE_OFFSET + 4), 'the table of contents').slice(4);

    let count = 0;
    let claimedBytes = 0;
    for (let at = 0; at + ENTRY_BYTES <= table.length && table.u32(at) !== 0; at += ENTRY_BYTES) {
      if (++count > MAX_CHUNKS) throw table.fault(`lists more than ${MAX_CHUNKS} chunks`);
      claimedBytes += this.#add(file, table.slice(at, ENTRY_BYTES));
      // Chunks that overlap would let a small file cost as much to read as a huge one.
      if (claimedBytes > file.length) throw table.fault('lists chunks that overlap');
    }
    this.entryCount = count;
  }

  /** The chunk with this id and resource id or, given no resource id, the first with this id. */
  find(id: string, resourceId?: number): Chunk | undefined {
    const chunks = this.#chunks.get(id);
    return resourceId === undefined ? chunks?.values().next().value : chunks?.get(resourceId);
  }

  /** Returns the bytes that the entry lays claim to. */
  #add(file: Fields, entry: Fields): number {
    const [id, resourceId, offset] = [idAt(entry, 0), entry.s32le(8), entry.u32le(12)];
    if (id === 'cftc' || this.find(id, resourceId)) return 0;
    const what = `chunk "${id.replace(/[^ -~]/g, '?')}" ${resourceId}`;
    const pastEnd = `puts ${what} past the end of the file`;
    if (offset + 8 + entry.u32le(4) > file.length) throw entry.fault(pastEnd);
    if (idAt(file, offset) !== id) throw entry.fault(`puts ${what} at byte ${offset}, where it is not`);
    const body = file.slice(offset + 8, undefined, what).slice(0, file.u32le(offset + 4));
    // A chunk that is only a resource id or a name may stop before its name or that name's padding.
    const nameLength = body.length > 4 ? body.u8(4) : 0;
    const name = body.slice(Math.min(5, body.length), nameLength);
    const data = body.slice(Math.min(4 + ((nameLength + 2) & ~1), body.length));
    this.#chunks.set(
      id,
      (this.#chunks.get(id) ?? new Map<number, Chunk>()).set(resourceId, { resourceId, name, data }),
    );
    return body.length;
  }
}
