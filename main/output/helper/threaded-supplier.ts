import { Worker } from 'node:worker_threads';
import { Emitter } from '../../common/emitter.js';
import { workerFile } from '../../common/locations.js';
import { deferred, type Deferred } from '../../common/promises.js';
import { MciError } from '../../mci/errors.js';
import type { FrameRange } from '../graph/protocol.js';
import type { Feed, Supplier } from '../graph/supplier.js';
import type { SourceSpec } from '../sources.js';
import type { DecodingCommand, DecodingEvent, DecodingOptions } from './decoding-protocol.js';
import { PRIMING_FRAMES } from './output-format.js';

/** Sources that can stall or hog a thread get one of their own kind, so that they cannot starve the rest. */
const THREADS = {
  files: { lookaheadFrames: 48_000, blockFrames: PRIMING_FRAMES },
  // Muting a channel is heard only after what has been rendered ahead.
  midi: { lookaheadFrames: 9600, blockFrames: 2048 },
  drive: { lookaheadFrames: 96_000, blockFrames: PRIMING_FRAMES },
  module: { lookaheadFrames: 9600, blockFrames: 2048 },
} satisfies Record<string, DecodingOptions>;

type ThreadName = keyof typeof THREADS;

function threadNameOf(spec: SourceSpec): ThreadName {
  if (spec.kind === 'segments')
    return spec.segments.some(({ source }) => source?.kind === 'sectors') ? 'drive' : 'files';
  return spec.kind in THREADS ? (spec.kind as ThreadName) : 'files';
}

/** The blocks that a decoding thread has sent for one run. */
class QueuedFeed implements Feed {
  readonly #blocks: { samples: Float32Array; readLength: number }[] = [];
  #lastWord: Feed['end'];
  #receivedFrames = 0;

  constructor(
    private readonly onConsumed: (frameCount: number) => void,
    readonly close: () => void,
  ) {}

  get end(): Feed['end'] {
    return this.#blocks.length === 0 ? this.#lastWord : undefined;
  }

  get isPrimed(): boolean {
    return this.#receivedFrames >= PRIMING_FRAMES || this.#lastWord !== undefined;
  }

  push(samples: Float32Array, end: Feed['end']): void {
    if (samples.length > 0) this.#blocks.push({ samples, readLength: 0 });
    this.#receivedFrames += samples.length / 2;
    this.#lastWord = end;
  }

  read(samples: Float32Array): number {
    if (!this.isPrimed) return 0;
    let written = 0;
    while (written < samples.length && this.#blocks.length > 0) {
      const [block] = this.#blocks;
      const part = block.samples.subarray(block.readLength, block.readLength + samples.length - written);
      samples.set(part, written);
      written += part.length;
      block.readLength += part.length;
      if (block.readLength < block.samples.length) break;
      this.#blocks.shift();
      this.onConsumed(block.samples.length / 2);
    }
    return written / 2;
  }
}

/** Opens sources on decoding threads, so that a slow disk or decoder never holds up the mix. */
export class ThreadedSupplier implements Supplier {
  readonly #threads = new Map<ThreadName, Worker>();
  readonly #voiceThreads = new Map<number, Worker>();
  readonly #feeds = new Map<number, QueuedFeed>();
  readonly #requests = new Map<number, Deferred<unknown>>();
  #nextId = 1;

  readonly #changed = new Emitter();
  /** A feed has been sent sound, has ended or has been closed. */
  readonly onFeedChange = this.#changed.on;

  constructor(private readonly onCrash: (error: Error) => void) {}

  /** Starts a thread ahead of need. */
  thread(name: ThreadName): Worker {
    let thread = this.#threads.get(name);
    if (!thread) {
      thread = new Worker(workerFile('decoding'), { workerData: THREADS[name] });
      thread.on('message', (event: DecodingEvent) => this.#receive(event));
      thread.on('error', this.onCrash).on('exit', () => this.onCrash(new Error('its thread exited')));
      this.#threads.set(name, thread);
    }
    return thread;
  }

  open(voiceId: number, spec: SourceSpec): void {
    this.#voiceThreads.set(voiceId, this.thread(threadNameOf(spec)));
    this.#send(voiceId, { type: 'open', voiceId, spec });
  }

  async ready(voiceId: number): Promise<void> {
    await this.#ask('ready', voiceId);
  }

  inspect(voiceId: number): Promise<unknown> {
    return this.#ask('inspect', voiceId);
  }

  message(voiceId: number, message: unknown): void {
    this.#send(voiceId, { type: 'message', voiceId, message });
  }

  feed(voiceId: number, range: FrameRange): Feed {
    const feedId = this.#nextId++;
    const feed = new QueuedFeed(
      (frameCount) => this.#send(voiceId, { type: 'consumed', feedId, frameCount }),
      () => {
        this.#feeds.delete(feedId);
        this.#send(voiceId, { type: 'cancel', feedId });
        this.#changed.emit();
      },
    );
    this.#feeds.set(feedId, feed);
    this.#send(voiceId, { type: 'feed', feedId, voiceId, range });
    return feed;
  }

  close(voiceId: number): void {
    this.#send(voiceId, { type: 'close', voiceId });
    this.#voiceThreads.delete(voiceId);
  }

  #send(voiceId: number, command: DecodingCommand): void {
    this.#voiceThreads.get(voiceId)?.postMessage(command);
  }

  #ask(type: 'ready' | 'inspect', voiceId: number): Promise<unknown> {
    const requestId = this.#nextId++;
    const answer = deferred<unknown>();
    this.#requests.set(requestId, answer);
    this.#send(voiceId, { type, voiceId, requestId });
    return answer.promise;
  }

  #receive(event: DecodingEvent): void {
    if (event.type === 'block') {
      const { feedId, samples, end } = event;
      this.#feeds.get(feedId)?.push(samples, end && { error: end.error && MciError.fromData(end.error) });
      return this.#changed.emit();
    }
    const request = this.#requests.get(event.requestId);
    this.#requests.delete(event.requestId);
    if (event.error) request?.reject(MciError.fromData(event.error));
    else request?.resolve(event.value);
  }
}
