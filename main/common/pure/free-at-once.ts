/** Chromium's allocator keeps freed pages only in proportion to those in use. These count, though never touched. */
const BALLAST_BYTES = 32 * 2 ** 20;
const ballast: ArrayBuffer[] = [];

/**
 * Frees an array that nothing else holds, so that the next of its size gets the same pages. Left to the garbage
 * collector, each would fault in new ones. It does nothing where the runtime cannot.
 */
export function freeAtOnce({ buffer, byteLength }: ArrayBufferView): void {
  ballast[0] ??= new ArrayBuffer(BALLAST_BYTES);
  if (buffer.byteLength === byteLength) (buffer as { transfer?(byteLength: number): unknown }).transfer?.(0);
}
