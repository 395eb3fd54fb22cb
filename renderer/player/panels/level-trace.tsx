import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import './level-trace.css';

const BAR_COUNT = 400;
const BAR_PITCH_PIXELS = 5;
const BAR_INTERVAL_MS = 80;

/** The level over the last half minute, or as much of it as fits, newest on the right. It stands still with no `peak`. */
export function LevelTrace({ peak }: { peak: number | undefined }): JSX.Element {
  const [peaks, setPeaks] = useState(() => Array<number>(BAR_COUNT).fill(0));
  const latest = useRef(0);
  latest.current = peak ?? 0;
  const isMoving = peak !== undefined;
  useEffect(() => {
    if (!isMoving) return;
    const timer = setInterval(() => setPeaks((old) => [...old.slice(1), latest.current]), BAR_INTERVAL_MS);
    return () => clearInterval(timer);
  }, [isMoving]);

  // The root lifts speech, which peaks far below full scale, into view.
  const heights = peaks.map((each) => Math.max(0.001, Math.sqrt(Math.min(1, each))));
  const path = heights.map((height, bar) => `M${bar + 0.5} ${(-height / 2).toFixed(3)}v${height.toFixed(3)}`).join('');
  return (
    <div class="level-trace" aria-hidden>
      <svg width={BAR_COUNT * BAR_PITCH_PIXELS} viewBox={`0 -0.55 ${BAR_COUNT} 1.1`} preserveAspectRatio="none">
        <path d={path} />
      </svg>
    </div>
  );
}
