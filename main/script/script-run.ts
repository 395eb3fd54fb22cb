import { deferred } from '../common/promises.js';
import { isMoving } from '../common/pure/playback.js';
import { MCI_CLOSE, MCI_STOP } from '../mci/constants/index.js';
import type { DeviceSnapshot } from '../mci/open-device.js';
import type { Interpreter } from './interpreter.js';
import { runLines, type Lines, type RunOptions } from './run-lines.js';

const INTERRUPT_INTERVAL_MS = 20;

/** One run of a script inside the app, where the engine outlives it. The first error ends it. */
export class ScriptRun {
  /** Resolves when the last line has run and nothing that the script opened is still playing. */
  readonly ended: Promise<void>;
  readonly #stopper = new AbortController();
  readonly #linesRun: Promise<unknown>;

  /** @param interpreter The one that `perform` uses. It is the run's own, and is closed when the run is stopped. */
  constructor(
    readonly interpreter: Interpreter,
    lines: Lines,
    steps: Pick<RunOptions, 'perform' | 'report'>,
  ) {
    this.#linesRun = runLines(lines, { ...steps, signal: this.#stopper.signal });
    this.ended = this.#linesRun.then(() => this.#cameToRest());
  }

  /** Runs no further line, and stops the devices that the script opened. They stay open, to be looked at or saved. */
  async stop(): Promise<void> {
    this.#stopper.abort();
    // The command under way may not have begun its wait yet.
    const timer = setInterval(() => this.interpreter.interrupt(), INTERRUPT_INTERVAL_MS);
    await Promise.allSettled([this.#linesRun]);
    clearInterval(timer);
    await this.interpreter.close();
    await this.#sendTo(this.#ownDevices.filter(isMoving), MCI_STOP);
  }

  /** Also closes those devices, so that another run finds their aliases free. */
  async close(): Promise<void> {
    await this.stop();
    await this.#sendTo(this.#ownDevices, MCI_CLOSE);
  }

  get #ownDevices(): DeviceSnapshot[] {
    const { engine, client } = this.interpreter;
    return engine.snapshots().filter(({ id }) => client.isCreatorOf(id));
  }

  async #sendTo(devices: DeviceSnapshot[], message: number): Promise<void> {
    await Promise.all(devices.map(({ id }) => this.interpreter.client.sendCommand(id, message, 0)));
  }

  async #cameToRest(): Promise<void> {
    const rest = deferred();
    const look = (): void => void (this.#ownDevices.some(isMoving) || rest.resolve());
    const unsubscribe = this.interpreter.engine.onChange(look);
    look();
    await rest.promise.finally(unsubscribe);
  }
}
