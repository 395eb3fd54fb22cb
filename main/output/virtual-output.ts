import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock } from '../common/clock.js';
import { Emitter } from '../common/emitter.js';
import { deferred, type Deferred } from '../common/promises.js';
import { AudioOutput } from './audio-output.js';
import { DirectSupplier, type DirectFeed } from './graph/direct-supplier.js';
import { Graph, type Outlet } from './graph/graph.js';
import type { GraphCommand, GraphEvent, GraphLink, SoundDevice } from './graph/protocol.js';

export interface VirtualOutputOptions {
  /** 44100 when left out. */
  sampleRateHz?: number;
  /** Gets the mix as interleaved stereo from -1 to 1. The array is reused. A throw fails the wait under way. */
  onSamples?(samples: Float32Array): void;
  /** Time passes only in `advance`, not whenever something waits. */
  isManual?: boolean;
}

const BLOCK_FRAMES = 4096;
/** Blocks between turns of the event loop, so that a long render leaves room for signals and progress. */
const BLOCKS_PER_TURN = 16;

/** The audio graph on a virtual clock: for `--render` and for tests. Time is counted in output frames. */
export class VirtualOutput extends AudioOutput {
  readonly #time: VirtualTime;

  constructor(options: VirtualOutputOptions = {}) {
    const sampleRateHz = options.sampleRateHz ?? 44_100;
    const time = new VirtualTime(sampleRateHz, options);
    super(time, sampleRateHz, time);
    this.#time = time;
  }

  /** Lets exactly this much time pass. */
  advance(durationMs: number): Promise<void> {
    return this.#time.advance(durationMs);
  }
}

class VirtualTime implements Clock, GraphLink {
  readonly isVirtual = true;
  readonly #events = new Emitter<GraphEvent>();
  readonly onEvent = this.#events.on;
  readonly #supplier: DirectSupplier;
  readonly #graph: Graph;
  readonly #outlet: Outlet;
  readonly #block = new Float32Array(2 * BLOCK_FRAMES);
  readonly #timers = new Set<{ dueFrame: number; callback: () => void }>();
  readonly #waiters = new Set<Deferred<unknown>>();
  #isRunning = false;

  constructor(
    private readonly sampleRateHz: number,
    private readonly options: VirtualOutputOptions,
  ) {
    this.#supplier = new DirectSupplier(sampleRateHz);
    this.#graph = new Graph({
      sampleRateHz,
      supplier: this.#supplier,
      outletFor: () => this.#outlet,
      emit: (event) => this.#events.emit(event),
    });
    this.#outlet = { mixer: this.#graph.createMixer(), heardAtMs: (frame) => (frame * 1000) / sampleRateHz };
  }

  get #nowFrame(): number {
    return this.#outlet.mixer.streamFrame;
  }

  nowMs(): number {
    return this.#outlet.heardAtMs(this.#nowFrame);
  }

  after(delayMs: number, callback: () => void): () => void {
    const timer = {
      dueFrame: this.#nowFrame + Math.max(0, Math.round((delayMs * this.sampleRateHz) / 1000)),
      callback,
    };
    this.#timers.add(timer);
    void this.#run();
    return () => void this.#timers.delete(timer);
  }

  waitFor<T>(promise: Promise<T>): Promise<T> {
    return this.options.isManual ? promise : this.#passTimeUntil(promise);
  }

  async advance(durationMs: number): Promise<void> {
    await this.#passTimeUntil(new Promise<void>((resolve) => this.after(durationMs, resolve)));
    await nextTurn();
  }

  send(command: GraphCommand): void {
    this.#graph.handle(command);
    void this.#run();
  }

  async listDevices(): Promise<SoundDevice[]> {
    return [];
  }

  close(): Promise<void> {
    return this.#supplier.settled();
  }

  async #passTimeUntil<T>(promise: Promise<T>): Promise<T> {
    const waiter = deferred<unknown>();
    promise.then(waiter.resolve, waiter.reject);
    this.#waiters.add(waiter);
    void this.#run();
    try {
      return (await waiter.promise) as T;
    } finally {
      this.#waiters.delete(waiter);
    }
  }

  async #run(): Promise<void> {
    if (this.#isRunning || this.#waiters.size === 0) return;
    this.#isRunning = true;
    try {
      do {
        // Whatever the last step set off must run its course first: it may end the wait, or start more sound.
        await nextTurn();
        while (this.#supplier.isBusy) await this.#supplier.settled().then(() => nextTurn());
      } while (this.#waiters.size > 0 && this.#step());
    } catch (error) {
      for (const waiter of this.#waiters) waiter.reject(error);
    } finally {
      this.#isRunning = false;
    }
  }

  /** Renders up to the next event and fires it. False when nothing lies ahead, so that time would pass for ever. */
  #step(): boolean {
    const { runs } = this.#outlet.mixer;
    for (let count = 0, hasEvent = false; count < BLOCKS_PER_TURN && !hasEvent; count++) {
      const sounding = [...runs].filter(({ after }) => !after || after.hasPlayedOut);
      const framesToEvent = Math.min(
        ...sounding.map(({ feed }) => (feed as DirectFeed).framesLeft),
        ...[...this.#timers].map(({ dueFrame }) => dueFrame - this.#nowFrame),
      );
      if (framesToEvent === Infinity) return false;
      const samples = this.#block.subarray(0, 2 * Math.min(framesToEvent, BLOCK_FRAMES));
      this.#graph.render(this.#outlet, samples);
      this.#graph.reportProgress(this.#outlet);
      if (samples.length > 0) this.options.onSamples?.(samples);
      hasEvent = this.#fireTimers();
    }
    return true;
  }

  #fireTimers(): boolean {
    const due = [...this.#timers].filter(({ dueFrame }) => dueFrame <= this.#nowFrame);
    for (const timer of due) if (this.#timers.delete(timer)) timer.callback();
    return due.length > 0;
  }
}
