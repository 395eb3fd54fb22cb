export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
}

export const median = (values: number[]): number => percentile(values, 0.5);

export const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

export async function timeMs(work: () => unknown): Promise<number> {
  const startMs = performance.now();
  await work();
  return performance.now() - startMs;
}

/** Runs the contenders in turn, round after round, so that a change in the machine's load falls on all alike. */
export async function inTurns<T>(rounds: number, contenders: (() => Promise<T>)[]): Promise<T[][]> {
  const results: T[][] = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) results[index].push(await contender());
  }
  return results;
}
