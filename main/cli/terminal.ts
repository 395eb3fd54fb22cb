import os from 'node:os';
import type { Readable, Writable } from 'node:stream';

type Screen = Writable & { isTTY?: boolean; columns?: number };

/** All that a subcommand has of the outside world. */
export interface Terminal {
  stdin: Readable & { isTTY?: boolean };
  stdout: Screen;
  stderr: Screen;
  /** Aborted when the user or the system asks the program to end. Its reason is the exit status. */
  stopped: AbortSignal;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** What a shell reports for a program that a signal ended. */
export const statusAfter = (signal: NodeJS.Signals): number => 128 + (os.constants.signals[signal] ?? 13);

/** Runs a subcommand on this process's streams. The first Ctrl+C lets it tidy up, and a second ends it at once. */
export async function withProcessTerminal(use: (terminal: Terminal) => Promise<number>): Promise<number> {
  const stopper = new AbortController();
  const onSignal = (signal: NodeJS.Signals): void => {
    if (stopper.signal.aborted) process.exit(statusAfter(signal));
    stopper.abort(statusAfter(signal));
  };
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (stopper.signal.aborted) return;
    // A reader that has had enough, such as `head`, is no fault to report.
    if (error.code !== 'EPIPE') process.stderr.write(`canyon: Could not write the output: ${error.message}.\n`);
    stopper.abort(error.code === 'EPIPE' ? statusAfter('SIGPIPE') : 1);
  });
  // A wait on a paused device holds no handle, and Node would exit in the middle of it.
  const keepAlive = setInterval(() => {}, 2 ** 30);
  try {
    const status = await use({
      get stdin() {
        return process.stdin;
      },
      stdout: process.stdout,
      stderr: process.stderr,
      stopped: stopper.signal,
    });
    return stopper.signal.aborted ? (stopper.signal.reason as number) : status;
  } finally {
    clearInterval(keepAlive);
    for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
  }
}

/** Resolves with the work, or with nothing as soon as the signal is aborted. */
export function unlessStopped<T>(work: Promise<T>, stopped: AbortSignal): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => resolve(undefined);
    if (stopped.aborted) giveUp();
    stopped.addEventListener('abort', giveUp);
    work.then(resolve, reject).finally(() => stopped.removeEventListener('abort', giveUp));
  });
}
