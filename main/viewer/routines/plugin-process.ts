import type { ChildProcess } from 'node:child_process';
import { monotonicMs } from '../../common/clock.js';
import { forkHelper } from '../../common/helper-process.js';
import { deferred, type Deferred } from '../../common/promises.js';
import { MciError, messageOf } from '../../mci/errors.js';
import type { Value } from '../commands/arguments.js';
import { ChainEnded } from '../commands/chain.js';
import type { FromPlugin, Returned, Services, ToPlugin } from './protocol.js';

/** A routine's own time. What Canyon does for it, such as a `play … wait`, does not count. */
const ROUTINE_TIMEOUT_MS = 10_000;
const MAX_PLUGIN_HEAP_MB = 512;

/** A timer that stands still while anything holds it. */
class Allowance {
  #holds = 1;
  #startedMs = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private leftMs: number,
    private readonly onSpent: () => void,
  ) {
    this.release();
  }

  hold(): void {
    if (this.#holds++ > 0) return;
    clearTimeout(this.#timer);
    this.leftMs -= monotonicMs() - this.#startedMs;
  }

  release(): void {
    if (--this.#holds > 0) return;
    if (this.leftMs <= 0) return this.onSpent();
    this.#startedMs = monotonicMs();
    this.#timer = setTimeout(this.onSpent, this.leftMs);
  }
}

interface RunningCall {
  name: string;
  services: Services;
  allowance: Allowance;
  outcome: Deferred<Returned>;
}

/** One plug-in, in a process of its own so that nothing it does can take Canyon down. */
export class PluginProcess {
  isAlive = true;
  readonly #child: ChildProcess;
  readonly #calls = new Map<number, RunningCall>();
  #lastCall = 0;

  constructor(private readonly file: string) {
    this.#child = forkHelper(
      'routine',
      {},
      {
        execArgv: [`--max-old-space-size=${MAX_PLUGIN_HEAP_MB}`],
        // What a plug-in prints goes to stderr, since stdout may be carrying JSON lines.
        stdio: ['ignore', 2, 2, 'ipc'],
      },
    );
    this.#child.on('message', (message: FromPlugin) => void this.#receive(message));
    this.#child.on('error', (error) => this.end(`could not be run: ${error.message}`));
    this.#child.on('exit', (code, signal) => this.end(`ended its plug-in (${signal ?? `exit status ${code}`})`));
    // An idle plug-in must not keep Canyon running. During a call, the allowance's timer does.
    this.#child.unref();
    this.#child.channel?.unref();
  }

  async call(name: string, args: Value[], services: Services, timeoutMs = ROUTINE_TIMEOUT_MS): Promise<Returned> {
    const call = ++this.#lastCall;
    const allowance = new Allowance(timeoutMs, () =>
      this.end(`did not return in ${timeoutMs / 1000} s, and was stopped`),
    );
    const outcome = deferred<Returned>();
    this.#calls.set(call, { name, services, allowance, outcome });
    this.#send({ type: 'call', call, file: this.file, name, args });
    try {
      return await outcome.promise;
    } finally {
      allowance.hold();
      this.#calls.delete(call);
    }
  }

  /** @param what Completes "The routine …", for any call that is still running. */
  end(what: string): void {
    this.isAlive = false;
    this.#child.kill('SIGKILL');
    for (const { name, outcome } of this.#calls.values()) {
      outcome.reject(new MciError('DRIVER_INTERNAL', `The routine ${name} ${what}.`));
    }
  }

  #send(message: ToPlugin): void {
    // A send fails only when the process has gone, and 'exit' reports that better.
    this.#child.send(message, () => {});
  }

  async #receive(message: FromPlugin): Promise<void> {
    const call = this.#calls.get(message?.call);
    if (message?.type === 'returned') call?.outcome.resolve(message);
    if (message?.type === 'threw') {
      call?.outcome.reject(new MciError('DRIVER_INTERNAL', `The routine ${call.name} failed: ${message.message}`));
    }
    if (message?.type !== 'request') return;
    call?.allowance.hold();
    try {
      if (!call) throw new Error('The routine has returned, so its handles are no longer valid.');
      const value = await call.services[message.service](message.argument as never);
      this.#send({ type: 'answer', request: message.request, value });
    } catch (error) {
      // Abort, or a chain past its limits, is not for the routine to catch and go on from.
      if (error instanceof ChainEnded) call?.outcome.reject(error);
      this.#send({ type: 'answer', request: message.request, failure: messageOf(error) });
    } finally {
      call?.allowance.release();
    }
  }
}

/** The plug-ins that one runner has started. One that has ended starts afresh when it is next needed. */
export class PluginProcesses {
  readonly #byFile = new Map<string, PluginProcess>();

  of(file: string): PluginProcess {
    const running = this.#byFile.get(file);
    const plugin = running?.isAlive ? running : new PluginProcess(file);
    this.#byFile.set(file, plugin);
    return plugin;
  }

  close(): void {
    for (const plugin of this.#byFile.values()) plugin.end('was stopped');
    this.#byFile.clear();
  }
}
