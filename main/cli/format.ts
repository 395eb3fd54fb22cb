/** `3:05.250`, or `1:03:05.250` from an hour up. */
export function clockText(durationMs: number, decimals: 0 | 3 = 3): string {
  const wholeMs = Math.round(durationMs);
  const hours = Math.floor(wholeMs / 3_600_000);
  const rest = new Date(wholeMs % 3_600_000).toISOString().slice(14, decimals ? 23 : 19);
  return hours > 0 ? `${hours}:${rest}` : rest.replace(/^0/, '');
}
