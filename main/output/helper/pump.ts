import type { Graph, Outlet } from '../graph/graph.js';
import type { Mixer } from '../graph/mixer.js';
import { BLOCK_FRAMES, OUTPUT_RATE_HZ } from './output-format.js';
import type { Sink } from './sinks.js';

const PROGRESS_INTERVAL_FRAMES = 2400;
/**
 * A running stream is full of silence, behind which a new sound must wait, where a new stream starts at once.
 * So it is kept only until the last sound has been heard and a seek has had time to follow.
 */
const RELEASE_AFTER_FRAMES = OUTPUT_RATE_HZ / 4;
/** A device that takes nothing for this many checks in a row is gone. More than one, as this process may have slept. */
const STALLED_CHECKS = 3;
const STALL_CHECK_MS = 500;

export interface PumpHost {
  nextFeedChange(): Promise<void>;
  /** The pump has stopped taking runs, and is releasing its device. */
  onIdle(released: Promise<void>): void;
  onStall(): void;
}

/** Moves one mixer's sound to one sink, for as long as there is any. */
export class Pump implements Outlet {
  readonly mixer: Mixer;
  readonly finished: Promise<void>;
  #idleFramesLeft = RELEASE_AFTER_FRAMES;
  #isDraining = false;

  constructor(
    private readonly graph: Graph,
    private readonly sink: Sink,
    private readonly host: PumpHost,
  ) {
    this.mixer = graph.createMixer();
    // The first block waits for the run that this pump was made for.
    this.finished = Promise.resolve().then(() => this.#run());
  }

  heardAtMs(streamFrame: number): number {
    return this.sink.heardAtMs(streamFrame);
  }

  /** Ends as soon as the last fade has been written. */
  drain(): void {
    this.#isDraining = true;
    for (const run of [...this.mixer.runs]) this.mixer.cut(run);
  }

  async #run(): Promise<void> {
    const { graph, mixer, sink } = this;
    // The stream begins with the sound, not with silence.
    while (!mixer.isIdle && ![...mixer.runs].some(({ feed }) => feed.isPrimed)) await this.host.nextFeedChange();
    const watchdog = this.#watchForStall();
    const samples = new Float32Array(2 * BLOCK_FRAMES);
    let reportedFrame = -Infinity;
    do {
      this.#idleFramesLeft = mixer.isIdle ? this.#idleFramesLeft - BLOCK_FRAMES : RELEASE_AFTER_FRAMES;
      graph.render(this, samples);
      const isSounding = [...mixer.runs].some(({ mixedFrames }) => mixedFrames > 0);
      if (isSounding && mixer.streamFrame - reportedFrame >= PROGRESS_INTERVAL_FRAMES) {
        reportedFrame = mixer.streamFrame;
        graph.reportProgress(this);
      }
      for (let index = 0; index < samples.length; index++) samples[index] = Math.max(-1, Math.min(1, samples[index]));
      await sink.write(samples);
    } while (!mixer.isIdle || (this.#idleFramesLeft > 0 && !this.#isDraining));
    graph.dropMixer(mixer);
    const released = sink.close(this.#isDraining);
    this.host.onIdle(released);
    await released;
    clearInterval(watchdog);
  }

  #watchForStall(): NodeJS.Timeout {
    let seenFrame = -1;
    let stalledChecks = 0;
    return setInterval(() => {
      stalledChecks = this.mixer.streamFrame === seenFrame ? stalledChecks + 1 : 0;
      seenFrame = this.mixer.streamFrame;
      if (stalledChecks === STALLED_CHECKS) this.host.onStall();
    }, STALL_CHECK_MS);
  }
}
