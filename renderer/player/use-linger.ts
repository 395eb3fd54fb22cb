import { useEffect, useReducer, useRef } from 'preact/hooks';

/** The value, except that it is kept for a moment after it has become undefined. */
export function useLinger<T>(value: T | undefined, lingerMs: number): T | undefined {
  const kept = useRef(value);
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  kept.current = value ?? kept.current;
  useEffect(() => {
    if (value !== undefined || kept.current === undefined) return;
    const timer = setTimeout(() => {
      kept.current = undefined;
      redraw();
    }, lingerMs);
    return () => clearTimeout(timer);
  }, [value === undefined]);
  return kept.current;
}
