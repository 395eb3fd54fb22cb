// What a program and every process under it cost, read from Linux's /proc.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** USER_HZ, which is 100 on every architecture that Electron runs on. */
const MS_PER_TICK = 10;
const MEMORY_SAMPLE_MS = 25;

/** Empty for a process that has gone. */
function readProc(file: string): string {
  try {
    return fs.readFileSync(`/proc/${file}`, 'utf8');
  } catch {
    return '';
  }
}

/** The fields of `stat` from the third on. The second is a name, which may hold spaces. */
const statFields = (pid: number): string[] => readProc(`${pid}/stat`).split(') ').at(-1)!.split(' ');

/** `pid` and its descendants. */
export function processTree(pid: number): number[] {
  const parents = fs
    .readdirSync('/proc')
    .map(Number)
    .filter(Number.isInteger)
    .map((each) => [each, Number(statFields(each)[1])]);
  const tree = [pid];
  for (const member of tree) for (const [child, parent] of parents) if (parent === member) tree.push(child);
  return tree;
}

/** User and system time so far, that of ended children included. */
export function cpuMs(pid: number): number {
  const ticks = processTree(pid).flatMap((each) => statFields(each).slice(11, 15));
  return ticks.reduce((sum, count) => sum + Number(count), 0) * MS_PER_TICK;
}

/** The share of one core, in percent, that is used over the next `durationMs`. */
export async function cpuPercent(pid: number, durationMs: number): Promise<number> {
  const [beforeMs, startMs] = [cpuMs(pid), performance.now()];
  await sleep(durationMs);
  return (100 * (cpuMs(pid) - beforeMs)) / (performance.now() - startMs);
}

/** Resident memory that no file backs. Programs' code is left out, since every process would count it again. */
export function memoryMb(pid: number): number {
  const kilobytes = processTree(pid).map((each) => /^RssAnon:\s*(\d+)/m.exec(readProc(`${each}/status`))?.[1] ?? 0);
  return kilobytes.reduce<number>((sum, each) => sum + Number(each), 0) / 1024;
}

/** The most memory seen until `work` settles. */
export async function peakMemoryMb(pid: number, work: Promise<unknown>): Promise<number> {
  let peakMb = memoryMb(pid);
  const sampler = setInterval(() => (peakMb = Math.max(peakMb, memoryMb(pid))), MEMORY_SAMPLE_MS);
  await work.finally(() => clearInterval(sampler));
  return peakMb;
}
