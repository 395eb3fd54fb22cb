import { DeviceSink } from './sinks.js';

/** Some devices take one stream only, so one that has not been wanted by now is given back. */
const KEPT_MS = 1000;

/** A stream that is opened while a file is, so that the play which usually follows need not wait for the device. */
export class Standby {
  #held: { deviceName: string | undefined; sink: DeviceSink; timer: NodeJS.Timeout } | undefined;

  /** @param inTurn Runs a release when no stream is being opened. */
  constructor(private readonly inTurn: (release: () => Promise<void> | undefined) => void) {}

  open(deviceName: string | undefined): void {
    if (this.#held) return;
    try {
      const sink = new DeviceSink(deviceName);
      this.#held = { deviceName, sink, timer: setTimeout(() => this.inTurn(() => this.#release()), KEPT_MS) };
    } catch {
      // A play meets the same fault, and says so.
    }
  }

  /** Gives up a stream that could stand in the way of this device. */
  makeWayFor(deviceName: string | undefined): Promise<void> | undefined {
    return this.#held?.deviceName === deviceName ? undefined : this.#release();
  }

  take(): DeviceSink | undefined {
    const held = this.#held;
    this.#held = undefined;
    clearTimeout(held?.timer);
    return held?.sink;
  }

  #release(): Promise<void> | undefined {
    return this.take()?.close(false);
  }
}
