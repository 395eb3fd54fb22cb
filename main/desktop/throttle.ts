/** Runs work at once, then at most once in each interval however often it is asked for. The last request is kept. */
export function throttled(intervalMs: number, work: () => void): () => void {
  let state: 'idle' | 'resting' | 'owed' = 'idle';
  const run = (): void => {
    state = 'resting';
    setTimeout(() => (state === 'owed' ? run() : (state = 'idle')), intervalMs);
    work();
  };
  return () => {
    if (state === 'idle') run();
    else state = 'owed';
  };
}
