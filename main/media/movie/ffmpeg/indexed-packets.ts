import { setImmediate } from 'node:timers/promises';
import type { Packet } from 'node-av/lib';
import { TaskQueue } from '../../../common/promises.js';
import type { Demuxer } from './demuxer.js';
import { IndexScan } from './index-scan.js';
import { NO_FRAME, type PacketIndex, type Run } from './packet-index.js';
import { PacketReader } from './packet-reader.js';

/** The scan gives way this often, so that it never holds up a frame for long. */
const SCAN_TURN_MS = 5;

/** A movie's picture packets by number. The index grows in the background, or at once as far as it is needed. */
export class IndexedPackets {
  readonly file: string;
  readonly scan: IndexScan;
  readonly index: PacketIndex;
  readonly knowsShowingOrder: boolean;
  readonly isIntraOnly: boolean;
  readonly #reader: PacketReader;
  readonly #turns = new TaskQueue();
  #isClosed = false;

  /** Takes over two demuxers of the same file, so that scanning and reading do not move each other. */
  constructor(forScanning: Demuxer, forReading: Demuxer) {
    this.file = forScanning.file;
    this.scan = new IndexScan(forScanning);
    this.index = this.scan.index;
    this.knowsShowingOrder = this.scan.knowsShowingOrder;
    this.isIntraOnly = this.scan.isIntraOnly;
    this.#reader = new PacketReader(forReading, this.index);
  }

  /** Scans until the condition holds or the file ends. */
  async scanUntil(isFarEnough: () => boolean): Promise<void> {
    for (let turnEndMs = performance.now() + SCAN_TURN_MS; !this.scan.isDone && !isFarEnough();) {
      this.scan.step();
      if (performance.now() < turnEndMs) continue;
      await setImmediate();
      turnEndMs = performance.now() + SCAN_TURN_MS;
    }
  }

  async runOf(frame: number): Promise<Run> {
    await this.scanUntil(() => this.index.frameCount > frame && this.index.runs.length > 0);
    return this.index.runs[this.index.runOf(frame)];
  }

  /** The frame that a packet shows, or NO_FRAME. */
  frameOf(packet: number): number {
    while (packet >= 0 && !this.scan.isDone && this.index.frameOf(packet) === undefined) this.scan.step();
    return this.index.frameOf(packet) ?? NO_FRAME;
  }

  /** Gives one reader at a time the use of `read`, from this packet on. */
  async readingFrom<T>(packet: number, use: () => T): Promise<T> {
    return this.#turns.run(async () => {
      this.frameOf(packet);
      if (!this.#isClosed && packet < this.index.packetCount) await this.#reader.seek(packet);
      return use();
    });
  }

  /** Undefined past the last packet. The packet stays valid until the next call. */
  read(packet: number): Packet | undefined {
    this.frameOf(packet);
    return !this.#isClosed && packet < this.index.packetCount ? this.#reader.read(packet) : undefined;
  }

  close(): void {
    this.scan.close();
    this.#isClosed = true;
    void this.#turns.run(() => this.#reader.close());
  }
}
