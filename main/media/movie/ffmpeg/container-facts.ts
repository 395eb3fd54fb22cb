// What Canyon reads from containers itself, because FFmpeg does not pass it on.
import type { LocalFile } from '../../local-file.js';

const CHUNK_HEADER_BYTES = 8;
const LIST_HEADER_BYTES = 12;
/** Bounds a walk through a file that is nothing but tiny chunks. */
const MAX_CHUNKS_WALKED = 1 << 20;

interface Chunk {
  id: string;
  size: number;
  end: number;
}

function readAt(file: LocalFile, offset: number, length: number): Buffer | undefined {
  const bytes = file.read(offset, length);
  return bytes.length === length ? bytes : undefined;
}

function* chunksFrom(file: LocalFile, start: number, entersLists: boolean): Generator<Chunk> {
  for (let offset = start, walked = 0; walked < MAX_CHUNKS_WALKED; walked++) {
    const header = readAt(file, offset, CHUNK_HEADER_BYTES);
    const id = header?.toString('latin1', 0, 4);
    if (!header || !id || !/^[ -~]{4}$/.test(id)) return;
    const size = header.readUInt32LE(4);
    yield { id, size, end: offset + CHUNK_HEADER_BYTES + size };
    offset += entersLists && id === 'LIST' ? LIST_HEADER_BYTES : CHUNK_HEADER_BYTES + size + (size % 2);
  }
}

/** Whether an AVI has all of its index. Without one, FFmpeg calls every frame a key frame. */
export function aviHasIndex(file: LocalFile): boolean {
  let hasIndex = false;
  for (const { id, size, end } of chunksFrom(file, LIST_HEADER_BYTES, false)) {
    if (end > file.sizeBytes) return false;
    hasIndex ||= id === 'idx1' && size > 0;
  }
  return hasIndex;
}

/** Counts the empty frames of an AVI stream that follow its last picture, whose data ends at `offset`. */
export function aviEmptyFramesAfter(file: LocalFile, offset: number, streamIndex: number): number {
  const frameId = new RegExp(`^${String(streamIndex).padStart(2, '0')}d[bc]$`);
  let count = 0;
  for (const { id, size } of chunksFrom(file, offset + (offset % 2), true)) {
    if (size === 0 && frameId.test(id)) count++;
  }
  return count;
}

/** The frames of an FLI or FLC animation. One more follows them in the file, only to lead back to the first. */
export function flicFrameCount(file: LocalFile): number {
  return readAt(file, 6, 2)?.readUInt16LE(0) ?? 0;
}
