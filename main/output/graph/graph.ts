import { MciError } from '../../mci/errors.js';
import { Gain } from './gain.js';
import { DECLICK_MS, Mixer, type Channel, type Run } from './mixer.js';
import type { GraphCommand, GraphEvent, Line, Progress, Question, RunRequest, Stereo } from './protocol.js';
import type { Supplier } from './supplier.js';

/** Something that takes a mixer's sound, and knows when it will be heard. */
export interface Outlet {
  readonly mixer: Mixer;
  /** When the frames before this one will all have been heard. */
  heardAtMs(streamFrame: number): number;
}

export interface GraphHost {
  readonly sampleRateHz: number;
  readonly supplier: Supplier;
  /** The running outlet of a device. A new one takes its mixer from `Graph.createMixer`. */
  outletFor(deviceName: string | undefined): Outlet;
  expectPlay?(deviceName: string | undefined): void;
  emit(event: GraphEvent): void;
}

/** The audio graph: it obeys commands and reports progress in the same way on the real clock and the virtual one. */
export class Graph {
  readonly #channels = new Map<number, Channel>();
  readonly #runs = new Map<number, { run: Run; outlet: Outlet }>();
  readonly #mixers = new Set<Mixer>();
  readonly #lineGains = new Map<Line, Stereo>();

  constructor(private readonly host: GraphHost) {}

  createMixer(): Mixer {
    const mixer = new Mixer(this.host.sampleRateHz);
    for (const [line, gain] of this.#lineGains) mixer.setLineGain(line, gain);
    this.#mixers.add(mixer);
    return mixer;
  }

  dropMixer(mixer: Mixer): void {
    this.#mixers.delete(mixer);
  }

  handle(command: GraphCommand): void {
    const { supplier } = this.host;
    switch (command.type) {
      case 'open':
        this.#channels.set(command.voiceId, { line: command.line, gain: new Gain(), hasPlayedOut: false });
        return supplier.open(command.voiceId, command.spec);
      case 'gain':
        return this.#setGain(command.voiceId, command.gain, command.rampMs);
      case 'message':
        return supplier.message(command.voiceId, command.message);
      case 'close':
        this.#channels.delete(command.voiceId);
        return supplier.close(command.voiceId);
      case 'play':
        return this.#play(command.run);
      case 'stop':
        return this.#stop(command.runId);
      case 'line':
        this.#lineGains.set(command.line, command.gain);
        return this.#mixers.forEach((mixer) => mixer.setLineGain(command.line, command.gain));
      case 'expect':
        return this.host.expectPlay?.(command.deviceName);
      case 'ask':
        return void this.#answer(command.requestId, command.question);
    }
  }

  /** Renders an outlet's next block. */
  render(outlet: Outlet, samples: Float32Array): void {
    for (const run of outlet.mixer.render(samples)) this.#reportEnd(run, outlet, run.feed.end?.error);
  }

  reportProgress(outlet: Outlet): void {
    const runs = [...outlet.mixer.runs].filter(({ mixedFrames }) => mixedFrames > 0);
    this.host.emit({
      type: 'progress',
      runs: runs.map((run) => this.#progress(run, outlet)),
      peaks: outlet.mixer.takePeaks(),
    });
  }

  #play({ runId, voiceId, range, fadesIn, afterVoiceId, deviceName }: RunRequest): void {
    const channel = this.#channels.get(voiceId);
    if (!channel) return;
    // The feed comes first, so that decoding overlaps with opening the device.
    const feed = this.host.supplier.feed(voiceId, range);
    const outlet = this.host.outletFor(deviceName);
    const run = outlet.mixer.add(runId, feed, channel, fadesIn, this.#channels.get(afterVoiceId ?? -1));
    this.#runs.set(runId, { run, outlet });
  }

  #stop(runId: number): void {
    const active = this.#runs.get(runId);
    if (!active) return; // It has just ended, and that report is on its way.
    active.outlet.mixer.cut(active.run);
    this.#reportEnd(active.run, active.outlet, undefined);
  }

  #setGain(voiceId: number, gain: Stereo, rampMs: number): void {
    const channel = this.#channels.get(voiceId);
    const isSounding = [...this.#runs.values()].some(({ run }) => run.channel === channel && run.mixedFrames > 0);
    const durationMs = Math.max(rampMs, isSounding ? DECLICK_MS : 0);
    channel?.gain.set(gain, Math.round((durationMs * this.host.sampleRateHz) / 1000));
  }

  #reportEnd(run: Run, outlet: Outlet, error: MciError | undefined): void {
    this.#runs.delete(run.id);
    this.host.emit({ type: 'ended', progress: this.#progress(run, outlet), error: error?.toData() });
  }

  #progress({ id, mixedFrames, streamFrame }: Run, outlet: Outlet): Progress {
    return {
      runId: id,
      playedMs: (mixedFrames * 1000) / this.host.sampleRateHz,
      heardAtMs: outlet.heardAtMs(streamFrame),
    };
  }

  async #answer(requestId: number, question: Question): Promise<void> {
    const { host } = this;
    try {
      const value = await host.supplier[question.about](question.voiceId);
      host.emit({ type: 'answer', requestId, value });
    } catch (error) {
      host.emit({ type: 'answer', requestId, error: MciError.from(error).toData() });
    }
  }
}
