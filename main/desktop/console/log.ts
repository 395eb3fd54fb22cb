import { MAX_LOG_ENTRIES, type LogContent, type LogEntry } from '../../../preload/contract/console.js';
import type { Engine } from '../../engine.js';
import type { ClientOptions } from '../../mci/client.js';
import type { MciResult } from '../../mci/reply.js';
import { throttled } from '../throttle.js';

const REPORT_INTERVAL_MS = 30;

/** What the console has shown. It is kept here, so that it outlasts the window. */
export class Log {
  /** By id, oldest first. */
  readonly #entries = new Map<number, LogEntry>();
  readonly #unreported = new Set<LogEntry>();
  readonly #report: () => void;
  #lastId = 0;

  /** @param report Gets the entries that are new or have changed. */
  constructor(
    private readonly engine: Engine,
    report: (entries: LogEntry[]) => void,
  ) {
    this.#report = throttled(REPORT_INTERVAL_MS, () => {
      report([...this.#unreported].filter(({ id }) => this.#entries.has(id)));
      this.#unreported.clear();
    });
  }

  get entries(): LogEntry[] {
    return [...this.#entries.values()];
  }

  /** The options of a client whose notifications and signals are logged. */
  get listeners(): ClientOptions {
    return {
      onNotify: ({ alias, status, message }) => this.add({ kind: 'notify', alias, status, message }),
      onSignal: ({ device, value }) =>
        this.add({ kind: 'signal', alias: this.engine.snapshot(device)?.alias ?? '', value }),
    };
  }

  add(content: LogContent): LogEntry {
    const entry = { ...content, id: ++this.#lastId, timeMs: Date.now() };
    this.#entries.set(entry.id, entry).delete(entry.id - MAX_LOG_ENTRIES);
    this.#changed(entry);
    return entry;
  }

  /** Logs a command that has yet to be answered. Returns the function that takes its result. */
  begin(line: string, origin?: string): (result: MciResult) => void {
    const entry = this.add({ kind: 'command', line, origin });
    return (result) => this.#changed(Object.assign(entry, { result }));
  }

  /** A command that is still waiting stays. */
  clear(): void {
    for (const entry of this.#entries.values())
      if (entry.kind !== 'command' || entry.result) this.#entries.delete(entry.id);
  }

  #changed(entry: LogEntry): void {
    this.#unreported.add(entry);
    this.#report();
  }
}
