import { useEffect, useState } from 'preact/hooks';

const ACTIVITY = ['pointermove', 'pointerdown', 'keydown', 'wheel'] as const;

/** Whether the pointer and the keyboard have been left alone for a while. The count starts when `isWatching` does. */
export function useIdle(isWatching: boolean, afterMs: number): boolean {
  const [isIdle, setIdle] = useState(false);
  useEffect(() => {
    if (!isWatching) return undefined;
    let timer: ReturnType<typeof setTimeout>;
    const wake = (): void => {
      setIdle(false);
      clearTimeout(timer);
      timer = setTimeout(() => setIdle(true), afterMs);
    };
    wake();
    for (const name of ACTIVITY) addEventListener(name, wake, true);
    return () => {
      setIdle(false);
      clearTimeout(timer);
      for (const name of ACTIVITY) removeEventListener(name, wake, true);
    };
  }, [isWatching]);
  return isWatching && isIdle;
}
