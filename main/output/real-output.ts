import type { ChildProcess } from 'node:child_process';
import { realClock } from '../common/clock.js';
import { Emitter } from '../common/emitter.js';
import { forkHelper } from '../common/helper-process.js';
import { MciError } from '../mci/errors.js';
import { AudioOutput } from './audio-output.js';
import type { GraphCommand, GraphEvent, GraphLink, SoundDevice } from './graph/protocol.js';
import { OUTPUT_RATE_HZ } from './helper/output-format.js';

/** The audio graph in a helper process, where no stall of this one can interrupt it, sounding through PortAudio. */
export class RealOutput extends AudioOutput {
  constructor() {
    super(realClock, OUTPUT_RATE_HZ, new HelperLink());
  }
}

/** How long a helper has to let its last sound out before it is killed. */
const EXIT_GRACE_MS = 1000;

/** Starts the helper when it is first needed, and again after it has gone. */
class HelperLink implements GraphLink {
  readonly #events = new Emitter<GraphEvent>();
  readonly onEvent = this.#events.on;
  #child: ChildProcess | undefined;
  /** Runs and questions that have yet to be answered. Only these keep this process alive. */
  #owedCount = 0;
  #hasPlayed = false;
  /** What has been sent to a helper that has not yet said that it started. */
  #unconfirmed: GraphCommand[] | undefined;

  warmUp(): ChildProcess {
    if (!this.#child) this.#unconfirmed = [];
    return (this.#child ??= this.#start());
  }

  send(command: GraphCommand): void {
    const child = this.warmUp();
    this.#unconfirmed?.push(command);
    this.#hasPlayed ||= command.type === 'play';
    if (command.type === 'play' || command.type === 'ask') this.#owe(1);
    // A failed send means that the helper has gone, which its exit reports.
    child.send(command, () => {});
  }

  listDevices(): Promise<SoundDevice[]> {
    return new Promise((resolve, reject) => {
      const fail = (): void =>
        reject(new MciError('HARDWARE', 'The sound devices could not be listed: PortAudio did not start.'));
      forkHelper('devices').on('message', resolve).on('error', fail).on('close', fail);
    });
  }

  async close(): Promise<void> {
    const child = this.#child;
    if (!child) return;
    this.#lose(child, undefined);
    child.ref();
    const timer = setTimeout(() => child.kill('SIGKILL'), this.#hasPlayed ? EXIT_GRACE_MS : 0);
    await new Promise((resolve) => {
      child.once('exit', resolve).once('error', resolve);
      if (child.connected) child.disconnect();
    });
    clearTimeout(timer);
  }

  #start(env: NodeJS.ProcessEnv = {}): ChildProcess {
    // Each output stream keeps a pool thread blocked in its write, and FFmpeg opens files on others.
    const child = forkHelper('audio', { UV_THREADPOOL_SIZE: '12', ...env });
    const crash = (cause: string): void =>
      this.#lose(
        child,
        new MciError('DRIVER_INTERNAL', `The audio helper stopped (${cause}). The next play starts a new one.`),
      );
    child.on('error', (error) => crash(error.message));
    child.on('exit', (code, signal) => {
      if (child === this.#child && this.#unconfirmed) this.#restartSilently(this.#unconfirmed);
      else crash(signal ?? `exit status ${code}`);
    });
    child.on('message', (event: GraphEvent) => {
      if (child !== this.#child) return;
      if (event.type === 'lost' || (event.type === 'stale' && this.#owedCount === 0)) {
        // PortAudio may be stuck in a call to a dead sound server, and would hang an orderly exit.
        child.kill('SIGKILL');
        return this.#lose(child, 'error' in event ? event.error && MciError.fromData(event.error) : undefined);
      }
      if (event.type === 'started') this.#unconfirmed = undefined;
      if (event.type === 'ended' || event.type === 'answer') this.#owe(-1);
      this.#events.emit(event);
    });
    child.unref();
    child.channel?.unref();
    return child;
  }

  /** PortAudio aborts on some broken sound set-ups. That is one more way to have no device. */
  #restartSilently(commands: GraphCommand[]): void {
    this.#unconfirmed = undefined;
    this.#child = this.#start({ CANYON_NO_PORTAUDIO: '1' });
    this.#owedCount = 0;
    for (const command of commands) this.send(command);
  }

  #owe(change: number): void {
    this.#owedCount += change;
    for (const handle of [this.#child, this.#child?.channel]) {
      if (this.#owedCount > 0) handle?.ref();
      else handle?.unref();
    }
  }

  #lose(child: ChildProcess, error: MciError | undefined): void {
    if (child !== this.#child) return;
    this.#child = undefined;
    this.#owedCount = 0;
    this.#events.emit({ type: 'lost', error: error?.toData() });
  }
}
