import { TaskQueue, type MaybePromise } from '../../common/promises.js';
import { MciError } from '../../mci/errors.js';
import type { PcmSource } from '../../media/pcm-source.js';
import { openSource, type SourceSpec } from '../sources.js';
import type { FrameRange } from './protocol.js';
import { RangeReader } from './range-reader.js';
import type { Feed, Supplier } from './supplier.js';

/** A feed that decodes when it is read. */
export class DirectFeed implements Feed {
  end: Feed['end'];
  /** Resolves when `read` will no longer come up short, even if that is because the feed has failed. */
  readonly prepared: Promise<void>;
  #reader: RangeReader | undefined;
  #isClosed = false;

  constructor(opening: Promise<RangeReader>) {
    this.prepared = opening.then(
      (reader) => {
        if (this.#isClosed) reader.close();
        else this.#reader = reader;
      },
      (error: unknown) => void (this.end = { error: MciError.from(error) }),
    );
  }

  get isPrimed(): boolean {
    return this.#reader !== undefined || this.end !== undefined;
  }

  get framesLeft(): number {
    return this.end ? 0 : (this.#reader?.framesLeft ?? Infinity);
  }

  read(samples: Float32Array): number {
    if (!this.#reader || this.end) return 0;
    try {
      const frameCount = this.#reader.read(samples);
      if (this.#reader.hasEnded) this.end = {};
      return frameCount;
    } catch (error) {
      this.end = { error: MciError.from(error) };
      return 0;
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#reader?.close();
    this.#reader = undefined;
  }
}

/** Opens sources on this thread. */
export class DirectSupplier implements Supplier {
  readonly #voices = new Map<number, { source: Promise<PcmSource>; queue: TaskQueue }>();
  readonly #work = new Set<Promise<unknown>>();

  constructor(private readonly outputRateHz: number) {}

  get isBusy(): boolean {
    return this.#work.size > 0;
  }

  /** Resolves when all that has been asked for so far is done. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.#work);
  }

  open(voiceId: number, spec: SourceSpec): void {
    const source = openSource(spec, { outputRateHz: this.outputRateHz });
    source.catch(() => {}); // Reported to whoever uses the voice.
    this.#voices.set(voiceId, { source, queue: new TaskQueue() });
  }

  ready(voiceId: number): Promise<void> {
    return this.#use(voiceId, () => {});
  }

  inspect(voiceId: number): Promise<unknown> {
    return this.#use(voiceId, (source) => source.inspect?.());
  }

  message(voiceId: number, message: unknown): void {
    void this.#use(voiceId, (source) => source.receive?.(message));
  }

  feed(voiceId: number, range: FrameRange): DirectFeed {
    const feed = new DirectFeed(this.#use(voiceId, (source) => RangeReader.open(source, range, this.outputRateHz)));
    this.#track(feed.prepared);
    return feed;
  }

  close(voiceId: number): void {
    void this.#use(voiceId, (source) => source.close());
    this.#voices.delete(voiceId);
  }

  /** Uses of one source take turns, in the order asked. */
  #use<T>(voiceId: number, task: (source: PcmSource) => MaybePromise<T>): Promise<T> {
    const voice = this.#voices.get(voiceId);
    return this.#track(
      (async () => {
        if (!voice) throw new MciError('DEVICE_NOT_READY', 'The sound has been closed.');
        return voice.queue.run(async () => task(await voice.source));
      })(),
    );
  }

  #track<T>(work: Promise<T>): Promise<T> {
    const forget = (): void => void this.#work.delete(work);
    this.#work.add(work);
    work.then(forget, forget);
    return work;
  }
}
