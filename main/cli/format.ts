import { formatClock } from '../common/pure/format.js';

/** `3:05.250`, or `1:03:05.250` from an hour up. */
export function exactClock(durationMs: number): string {
  const wholeMs = Math.round(durationMs);
  return `${formatClock(wholeMs)}.${String(wholeMs % 1000).padStart(3, '0')}`;
}
