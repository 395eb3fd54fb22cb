import type { Clock } from '../common/clock.js';
import { Emitter } from '../common/emitter.js';
import { deferred, type Deferred } from '../common/promises.js';
import { MciError } from '../mci/errors.js';
import type {
  GraphCommand,
  GraphEvent,
  GraphLink,
  Line,
  Progress,
  Question,
  SoundDevice,
  SourceLine,
  Stereo,
} from './graph/protocol.js';
import type { SourceSpec } from './sources.js';
import { Voice, VoiceRun, type VoiceHost } from './voice.js';

const SILENT: Stereo = { left: 0, right: 0 };
/** A peak older than this belongs to sound that is over. */
const PEAK_HOLD_MS = 150;

/** The drivers' way to the one audio graph and its clock. */
export class AudioOutput {
  /** The device for runs that name none; the system's default when undefined. */
  preferredDeviceName: () => string | undefined = () => undefined;
  readonly #warned = new Emitter<string>();
  /** Each different warning comes once. */
  readonly onWarning = this.#warned.on;
  readonly #warnings = new Set<string>();
  readonly #voices = new Set<Voice>();
  readonly #runs = new Map<number, { run: VoiceRun; line: SourceLine }>();
  readonly #activityChanged = new Emitter<SourceLine>();
  /** Gets a line that has begun or ceased to carry sound. */
  readonly onLineActivity = this.#activityChanged.on;
  readonly #requests = new Map<number, Deferred<unknown>>();
  readonly #lineGains = new Map<Line, Stereo>();
  readonly #peaks = new Map<Line, { peak: Stereo; atMs: number }>();
  readonly #voiceHost: VoiceHost;
  #isGraphUp = false;
  #nextId = 1;

  constructor(
    readonly clock: Clock,
    readonly sampleRateHz: number,
    private readonly link: GraphLink,
  ) {
    link.onEvent((event) => this.#receive(event));
    this.#voiceHost = {
      send: (command) => this.#send(command),
      ask: (question) => this.#ask(question),
      forget: (voice) => this.#voices.delete(voice),
      startRun: (request, line, sampleRateHz, onEnd) => {
        const runId = this.#nextId++;
        const run = new VoiceRun(request.range, sampleRateHz, clock, () => this.#send({ type: 'stop', runId }), onEnd);
        const wasActive = this.isLineActive(line);
        this.#runs.set(runId, { run, line });
        if (!wasActive) this.#activityChanged.emit(line);
        this.#send({
          type: 'play',
          run: { ...request, runId, deviceName: request.deviceName ?? this.preferredDeviceName() },
        });
        return run;
      },
    };
  }

  /** Costs nothing until the voice is prepared or played. */
  openVoice(spec: SourceSpec, line: SourceLine): Voice {
    const voice = new Voice(this.#nextId++, spec, line, this.#voiceHost);
    this.#voices.add(voice);
    return voice;
  }

  /** Starts the audio helper ahead of need. */
  warmUp(): void {
    this.link.warmUp?.();
  }

  /** Lets the sound device be opened while a source is. */
  expectPlay(): void {
    this.#send({ type: 'expect', deviceName: this.preferredDeviceName() });
  }

  /** Inputs and outputs alike; none on the virtual clock. */
  listDevices(): Promise<SoundDevice[]> {
    return this.link.listDevices();
  }

  /** 1 is unity. */
  setLineGain(line: Line, gain: Stereo): void {
    this.#lineGains.set(line, gain);
    if (this.#isGraphUp) this.#send({ type: 'line', line, gain });
  }

  /** The highest recent level after the line's gain; 1 is full scale. */
  linePeak(line: Line): Stereo {
    const latest = this.#peaks.get(line);
    return latest && this.clock.nowMs() - latest.atMs <= PEAK_HOLD_MS ? latest.peak : SILENT;
  }

  isLineActive(line: Line): boolean {
    return [...this.#runs.values()].some((active) => line === 'master' || active.line === line);
  }

  close(): Promise<void> {
    return this.link.close();
  }

  #send(command: GraphCommand): void {
    if (!this.#isGraphUp) {
      this.#isGraphUp = true;
      for (const [line, gain] of this.#lineGains) this.link.send({ type: 'line', line, gain });
    }
    this.link.send(command);
  }

  #ask(question: Question): Promise<unknown> {
    const requestId = this.#nextId++;
    const answer = deferred<unknown>();
    this.#requests.set(requestId, answer);
    this.#send({ type: 'ask', requestId, question });
    return answer.promise;
  }

  #receive(event: GraphEvent): void {
    const error = 'error' in event && event.error ? MciError.fromData(event.error) : undefined;
    switch (event.type) {
      case 'progress':
        for (const progress of event.runs) this.#runs.get(progress.runId)?.run.progressed(progress);
        for (const [line, peak] of Object.entries(event.peaks)) {
          if (peak) this.#peaks.set(line as Line, { peak, atMs: this.clock.nowMs() });
        }
        return;
      case 'ended':
        return this.#endRun(event.progress.runId, event.progress, error);
      case 'answer': {
        const request = take(this.#requests, event.requestId);
        return error ? request?.reject(error) : request?.resolve(event.value);
      }
      case 'warning':
        if (!this.#warnings.has(event.message)) this.#warned.emit(event.message);
        return void this.#warnings.add(event.message);
      case 'lost':
        return this.#recover(error ?? new MciError('DEVICE_NOT_READY', 'The audio output has been closed.'));
    }
  }

  #endRun(runId: number, progress: Progress | undefined, error: MciError | undefined): void {
    const active = take(this.#runs, runId);
    active?.run.ended(progress, error);
    if (active && !this.isLineActive(active.line)) this.#activityChanged.emit(active.line);
  }

  /** Fails what was under way. The next command starts a new graph, and each voice enters it when next used. */
  #recover(error: MciError): void {
    this.#isGraphUp = false;
    for (const voice of this.#voices) voice.graphLost();
    for (const id of [...this.#runs.keys()]) this.#endRun(id, undefined, error);
    for (const id of [...this.#requests.keys()]) take(this.#requests, id)?.reject(error);
  }
}

function take<T>(map: Map<number, T>, id: number): T | undefined {
  const value = map.get(id);
  map.delete(id);
  return value;
}
