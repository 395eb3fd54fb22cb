import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export type Environment = Record<string, string | undefined>;

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
}

export const projectRoot = path.resolve(import.meta.dirname, '..', '..');

const children = new Set<ChildProcess>();
const folders: string[] = [];

/** Ends every process and removes every folder made through this module. */
export function cleanUp(): void {
  for (const child of children) child.kill('SIGTERM');
  for (const folder of folders.splice(0)) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
process.once('exit', cleanUp);

/** An empty folder that goes when the test file ends. */
export function temporaryFolder(parent = os.tmpdir()): string {
  const folder = fs.mkdtempSync(path.join(parent, 'canyon-test-'));
  folders.push(folder);
  return folder;
}

/** Starts a process that will not outlive the test file. */
export function start(program: string, args: string[], options: SpawnOptions = {}): ChildProcess {
  const child = spawn(program, args, options);
  children.add(child);
  child.once('exit', () => children.delete(child));
  return child;
}

export const isRunning = (child: ChildProcess): boolean => child.exitCode === null && child.signalCode === null;

export async function stop(child: ChildProcess, signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
  if (!isRunning(child)) return;
  child.kill(signal);
  await once(child, 'exit');
}

/** Runs a program to its end. It does not block, so a recording goes on meanwhile. */
export async function runProgram(
  program: string,
  args: string[],
  { input = '', ...options }: SpawnOptions & { input?: string | Buffer } = {},
): Promise<Finished> {
  const child = start(program, args, options);
  const output = { stdout: '', stderr: '' };
  child.stdout?.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr?.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  // A program may exit without reading its input.
  child.stdin?.on('error', () => {}).end(input);
  const [status] = await once(child, 'close');
  return { status, ...output };
}

/** Like runProgram, for a program that must succeed. Returns its stdout. */
export async function outputOf(...call: Parameters<typeof runProgram>): Promise<string> {
  const { status, stdout, stderr } = await runProgram(...call);
  if (status !== 0) throw new Error(`${call[0]} ${call[1].join(' ')} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** Polls until `check` gives something truthy, and returns that. */
export async function waitFor<T>(
  what: string,
  check: () => T | Promise<T>,
  { timeoutMs = 60_000, intervalMs = 20 } = {},
): Promise<NonNullable<Exclude<T, false>>> {
  const deadlineMs = performance.now() + timeoutMs;
  for (;;) {
    const result = await check();
    if (result) return result as NonNullable<Exclude<T, false>>;
    if (performance.now() > deadlineMs) throw new Error(`Gave up waiting for ${what} after ${timeoutMs} ms.`);
    await sleep(intervalMs);
  }
}
