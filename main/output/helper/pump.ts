import type { Graph, Outlet } from '../graph/graph.js';
import type { Mixer } from '../graph/mixer.js';
import { OUTPUT_RATE_HZ } from './output-rate.js';
import type { Sink } from './sinks.js';

// The queue to the device holds a fixed number of blocks, so their size sets both latency and safety. Silence
// can drop out unheard, so it goes in small blocks, and a new sound finds almost nothing in its way.
const SILENT_BLOCK_FRAMES = 128;
const SOUNDING_BLOCK_FRAMES = 1024;
const PROGRESS_INTERVAL_FRAMES = 2400;
/** Long enough for a script's or a player's next sound to find the device still open. */
const RELEASE_AFTER_FRAMES = 2 * OUTPUT_RATE_HZ;
/** A device that takes nothing for this many checks in a row is gone. More than one, as this process may have slept. */
const STALLED_CHECKS = 3;
const STALL_CHECK_MS = 500;

export interface PumpListener {
  /** The pump has stopped taking runs, and is releasing its device. */
  onIdle(): void;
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
    private readonly listener: PumpListener,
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
    const watchdog = this.#watchForStall();
    let reportedFrame = 0;
    while (!mixer.isIdle || (this.#idleFramesLeft > 0 && !this.#isDraining)) {
      const isSounding = [...mixer.runs].some(({ mixedFrames }) => mixedFrames > 0);
      const frameCount = isSounding ? SOUNDING_BLOCK_FRAMES : SILENT_BLOCK_FRAMES;
      this.#idleFramesLeft = mixer.isIdle ? this.#idleFramesLeft - frameCount : RELEASE_AFTER_FRAMES;
      const samples = new Float32Array(2 * frameCount);
      graph.render(this, samples);
      if (isSounding && mixer.streamFrame - reportedFrame >= PROGRESS_INTERVAL_FRAMES) {
        reportedFrame = mixer.streamFrame;
        graph.reportProgress(this);
      }
      for (let index = 0; index < samples.length; index++) samples[index] = Math.max(-1, Math.min(1, samples[index]));
      await sink.write(samples);
    }
    graph.dropMixer(mixer);
    this.listener.onIdle();
    await sink.close();
    clearInterval(watchdog);
  }

  #watchForStall(): NodeJS.Timeout {
    let seenFrame = -1;
    let stalledChecks = 0;
    return setInterval(() => {
      stalledChecks = this.mixer.streamFrame === seenFrame ? stalledChecks + 1 : 0;
      seenFrame = this.mixer.streamFrame;
      if (stalledChecks === STALLED_CHECKS) this.listener.onStall();
    }, STALL_CHECK_MS);
  }
}
