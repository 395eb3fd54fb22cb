import { readSync } from 'node:fs';
import type { Socket } from 'node:net';

/** A client that asks again this soon after a reply is in a loop, and will ask again. */
const LOOP_GAP_MS = 1;
/** The longest wait for its next line. */
const LINGER_MS = 0.25;
/** The longest that one client keeps the event loop from everything else. */
const TURN_MS = 2;
/** After a wait in vain, this many replies go by without one. */
const REST_REPLIES = 8;

const room = Buffer.alloc(4096);

/**
 * Reads the next line of a client that asks in a loop, without going back to the event loop. In Electron that
 * passes between two threads, and takes several times as long as a reply and the next question together.
 */
export class Lingerer {
  #repliedAtMs = -Infinity;
  #turnEndMs = -Infinity;
  #restCount = 0;

  constructor(private readonly stream: Socket) {}

  /** Call when the stream has given data by itself. */
  noteArrival(): void {
    const nowMs = performance.now();
    this.#turnEndMs = nowMs - this.#repliedAtMs < LOOP_GAP_MS ? nowMs + TURN_MS : -Infinity;
  }

  /** Call when all has been answered. The end of input, and any fault, are left to the stream. */
  readSoon(): Buffer | undefined {
    const nowMs = (this.#repliedAtMs = performance.now());
    const { readableLength, writableLength } = this.stream;
    // Node does not publish the descriptor, and a pipe on Windows has none.
    const descriptor = (this.stream as { _handle?: { fd?: number } })._handle?.fd ?? -1;
    if (nowMs > this.#turnEndMs || descriptor < 0 || readableLength + writableLength > 0) return undefined;
    if (this.#restCount > 0) return void this.#restCount--;
    do {
      try {
        const count = readSync(descriptor, room, 0, room.length, null);
        return count > 0 ? Buffer.from(room.subarray(0, count)) : undefined;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return undefined;
      }
    } while (performance.now() < nowMs + LINGER_MS);
    this.#restCount = REST_REPLIES;
    return undefined;
  }
}
