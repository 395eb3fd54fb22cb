import type { Clock } from '../common/clock.js';
import { deferred, type Deferred } from '../common/promises.js';
import type { MciError } from '../mci/errors.js';
import type { FrameRange, GraphCommand, Progress, Question, RunRequest, SourceLine, Stereo } from './graph/protocol.js';
import type { SourceSpec } from './sources.js';

export interface PlayRequest extends FrameRange {
  /** The rate that the frames are counted at. */
  sampleRateHz: number;
  fadesIn?: boolean;
  /** Start on the frame after this voice next plays to its end. */
  after?: Voice;
  /** The preferred device when left out. */
  deviceName?: string;
}

/** What a voice needs of the output that made it. */
export interface VoiceHost {
  send(command: GraphCommand): void;
  ask(question: Question): Promise<unknown>;
  startRun(
    run: Omit<RunRequest, 'runId'>,
    line: SourceLine,
    sampleRateHz: number,
    onEnd: (error?: MciError) => void,
  ): VoiceRun;
  forget(voice: Voice): void;
}

/** One source in the audio graph. It plays one range at a time. */
export class Voice {
  /** What it takes to make the voice again in a new graph. Nothing is sent until the voice is first used. */
  readonly #setup = new Map<GraphCommand['type'], GraphCommand>();
  #isInGraph = false;

  constructor(
    readonly id: number,
    spec: SourceSpec,
    private readonly line: SourceLine,
    private readonly host: VoiceHost,
  ) {
    this.#set({ type: 'open', voiceId: id, spec, line });
  }

  /** Opens the source now, so that playing starts at once. Rejects when it cannot be opened. */
  async prepare(): Promise<void> {
    this.#enterGraph();
    await this.host.ask({ about: 'ready', voiceId: this.id });
  }

  /** The answer of the source's `inspect`. */
  async inspect<Facts>(): Promise<Facts> {
    this.#enterGraph();
    return (await this.host.ask({ about: 'inspect', voiceId: this.id })) as Facts;
  }

  /** @param onEnd Called when the last frame has been heard, or a fault has ended the run; not after `stop`. */
  play(
    { sampleRateHz, fadesIn = false, after, deviceName, ...range }: PlayRequest,
    onEnd: (error?: MciError) => void,
  ): VoiceRun {
    this.#enterGraph();
    return this.host.startRun(
      { voiceId: this.id, range, fadesIn, afterVoiceId: after?.id, deviceName },
      this.line,
      sampleRateHz,
      onEnd,
    );
  }

  /** @param rampMs Playing time to get there in. */
  setGain(gain: Stereo, rampMs = 0): void {
    this.#set({ type: 'gain', voiceId: this.id, gain, rampMs });
  }

  /** Gives the source's `receive` a message. Send whole states: a graph that restarts gets only the latest. */
  send(message: unknown): void {
    this.#set({ type: 'message', voiceId: this.id, message });
  }

  /** Stop its run first. */
  close(): void {
    if (this.#isInGraph) this.host.send({ type: 'close', voiceId: this.id });
    this.#isInGraph = false;
    this.host.forget(this);
  }

  /** For the output to call. */
  graphLost(): void {
    this.#isInGraph = false;
  }

  #set(command: GraphCommand): void {
    this.#setup.set(command.type, command);
    if (this.#isInGraph) this.host.send(command);
  }

  #enterGraph(): void {
    if (this.#isInGraph) return;
    this.#isInGraph = true;
    for (const command of this.#setup.values()) this.host.send(command);
  }
}

/** How far past the graph's latest report a position may be guessed. Reports can queue behind a busy main thread. */
const MAX_GUESS_MS = 400;
/** Absorbs the rounding of a frame count that has been through milliseconds. */
const FRAME_TOLERANCE = 1e-3;

/** A range that a voice is playing. */
export class VoiceRun {
  #progress: Progress | undefined;
  #isMixedOut = false;
  #heardMs = 0;
  #stopping: Deferred<number> | undefined;
  #cancelEnd: (() => void) | undefined;

  constructor(
    private readonly range: FrameRange,
    private readonly sampleRateHz: number,
    private readonly clock: Clock,
    private readonly requestStop: () => void,
    private readonly onEnd: (error?: MciError) => void,
  ) {}

  /** The source frame being heard now: what has been delivered, less the output's latency. */
  position(): number {
    if (this.#progress) {
      const { playedMs, heardAtMs } = this.#progress;
      const aheadMs = Math.min(this.clock.nowMs() - heardAtMs, this.#isMixedOut ? 0 : MAX_GUESS_MS);
      this.#heardMs = Math.max(this.#heardMs, playedMs + aheadMs);
    }
    return this.#frameAfter(this.#heardMs);
  }

  /** Gives the first frame that will not be heard. It lies a little past `position`, by what is already on its way. */
  stop(): Promise<number> {
    this.#cancelEnd?.();
    if (this.#isMixedOut) return Promise.resolve(this.#frameAfter(this.#progress?.playedMs ?? 0));
    this.#stopping ??= deferred();
    this.requestStop();
    return this.#stopping.promise;
  }

  /** For the output to call. */
  progressed(progress: Progress): void {
    this.#progress = progress;
  }

  /** For the output to call. With no progress, the graph was lost, and nothing more will be heard. */
  ended(progress: Progress | undefined, error: MciError | undefined): void {
    this.position();
    this.#progress = progress ?? { runId: 0, playedMs: this.#heardMs, heardAtMs: this.clock.nowMs() };
    this.#isMixedOut = true;
    if (this.#stopping) return this.#stopping.resolve(this.#frameAfter(this.#progress.playedMs));
    this.#cancelEnd = this.clock.after(this.#progress.heardAtMs - this.clock.nowMs(), () => this.onEnd(error));
  }

  #frameAfter(playedMs: number): number {
    const { from, to, repeatFrom, speed } = this.range;
    const frame = from + Math.floor((playedMs * speed * this.sampleRateHz) / 1000 + FRAME_TOLERANCE);
    if (frame < to) return frame;
    return repeatFrom === undefined ? to : repeatFrom + ((frame - to) % (to - repeatFrom));
  }
}
