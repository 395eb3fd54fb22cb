import type { JSX } from 'preact';
import { classes } from './controls.js';
import './level-meter.css';

const FLOOR_DB = -60;

const toDecibels = (peak: number): number => Math.max(FLOOR_DB, Math.min(0, 20 * Math.log10(peak)));

interface LevelMeterProps {
  label: string;
  /** One for each bar, from 0 to 1. */
  peaks: readonly number[];
  isVertical?: boolean;
}

/** Peak bars on a decibel scale. */
export function LevelMeter({ label, peaks, isVertical }: LevelMeterProps): JSX.Element {
  const loudestDb = Math.round(toDecibels(Math.max(...peaks)));
  return (
    <div
      class={classes('level-meter', isVertical && 'vertical')}
      role="meter"
      aria-label={label}
      aria-valuemin={FLOOR_DB}
      aria-valuemax={0}
      aria-valuenow={loudestDb}
      aria-valuetext={loudestDb === FLOOR_DB ? 'Silent' : `${loudestDb} dB`}
    >
      {peaks.map((peak, index) => (
        <span key={index} style={{ '--unlit': `${(toDecibels(peak) / FLOOR_DB) * 100}%` }} />
      ))}
    </div>
  );
}
