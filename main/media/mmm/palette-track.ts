import { builtInPalette, combine, type Palette, SYSTEM_PALETTE } from './palette.js';
import type { Movie } from './read/movie.js';
import type { PaletteCell } from './read/score.js';

/** The palette channel at one frame, with all that it needs from the frames before. */
export interface PaletteState {
  /** The palette that the frame is drawn for. */
  target: Palette;
  /** The palette that a fade starts from. */
  source: Palette;
  cell: PaletteCell;
  /** How many frames before this one belong to the same spread effect. */
  age: number;
  /** How long the palette moves within this frame. */
  effectMs: number;
}

const FASTEST = 30;
/** A fade at speed 1. The file gives a speed but no time, so this is an estimate. */
const SLOWEST_FADE_MS = 2000;

type Cycle = NonNullable<PaletteCell['cycle']>;

const stepsPerTurn = ({ first, last, returns }: Cycle): number => (last - first + 1) * (returns ? 2 : 1);

function effectMsOf({ cycle, spreadFrames, speed }: PaletteCell, isChange: boolean): number {
  if (spreadFrames) return 0;
  if (cycle) return (stepsPerTurn(cycle) * cycle.turns * 1000) / speed;
  return isChange && speed < FASTEST ? (2 * SLOWEST_FADE_MS) / (speed + 1) : 0;
}

export function paletteTrack({ frames, cast }: Movie): PaletteState[] {
  let last: PaletteState | undefined;
  return frames.map(({ palette: cell }) => {
    const current = last?.target ?? SYSTEM_PALETTE;
    const member = cast.get(cell.number);
    const target =
      cell.number < 0 ? builtInPalette(cell.number) : member?.kind === 'palette' ? member.colours : current;
    last =
      last && cell.spreadFrames && JSON.stringify(cell) === JSON.stringify(last.cell)
        ? { ...last, age: last.age + 1 }
        : { target, source: current, cell, age: 0, effectMs: effectMsOf(cell, target !== current) };
    return last;
  });
}

function cycled(palette: Palette, cycle: Cycle, steps: number): Palette {
  const { first, last } = cycle;
  const span = last - first + 1;
  const phase = steps % stepsPerTurn(cycle);
  const shift = phase > span ? 2 * span - phase : phase;
  return palette.map((colour, index) =>
    index < first || index > last ? colour : palette[first + ((index - first - shift + span) % span)],
  );
}

function faded({ source, target, cell: { through } }: PaletteState, progress: number): Palette {
  const mix = (from: number, to: number, amount: number): number =>
    combine(from, to, (a, b) => Math.round(a + (b - a) * amount));
  return target.map((colour, index) => {
    if (through === undefined) return mix(source[index], colour, progress);
    return progress < 0.5 ? mix(source[index], through, progress * 2) : mix(through, colour, progress * 2 - 1);
  });
}

/** The colours on show `elapsedMs` into the frame's palette effect. */
export function paletteAt(state: PaletteState, elapsedMs: number): Palette {
  const { cell, target, age, effectMs } = state;
  if (cell.spreadFrames) {
    if (cell.cycle) return cycled(target, cell.cycle, age + 1);
    return faded(state, Math.min(1, (age + 1) / cell.spreadFrames));
  }
  if (elapsedMs >= effectMs) return target;
  if (cell.cycle) return cycled(target, cell.cycle, Math.floor((elapsedMs * cell.speed) / 1000));
  return faded(state, elapsedMs / effectMs);
}

/** A fade through black or white hides a change of scene: the old picture stays until the colours have gone. */
export function showsOldPicture({ cell, effectMs }: PaletteState, elapsedMs: number): boolean {
  return cell.through !== undefined && !cell.cycle && elapsedMs < effectMs / 2;
}
