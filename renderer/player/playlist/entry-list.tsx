import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { PlaylistPage } from '../../../preload/contract/playlist.js';
import { call } from '../../shared/bridge.js';
import { keyName } from '../../shared/use-keys.js';
import { carriesFiles, droppedPaths, isLeaving } from '../file-drop.js';
import { EntryRow, rowElementId } from './entry-row.js';
import type { Selection } from './use-selection.js';

const ROW_PIXELS = 48;
/** Chromium lays out nothing taller than about twice this. A longer list scrolls more than a pixel for each pixel. */
const MAX_HEIGHT_PIXELS = 15_000_000;
/** Rows are asked for in steps of this many, with as many again on each side, so most scrolling needs none. */
const SPARE_ROWS = 16;
const ROWS_TYPE = 'application/x-canyon-entries';

interface EntryListProps {
  page: PlaylistPage;
  selection: Selection;
  currentId: number | undefined;
  isPlaying: boolean;
  onRange(from: number, until: number): void;
}

function selectionKeys(selection: Selection, pageRows: number): Record<string, (() => void) | undefined> {
  const offsets = { ArrowUp: -1, ArrowDown: 1, PageUp: -pageRows, PageDown: pageRows, Home: -Infinity, End: Infinity };
  const moves = Object.entries(offsets).flatMap(([key, offset]) => [
    [key, () => selection.selectBy(offset, 'only')],
    [`Shift+${key}`, () => selection.selectBy(offset, 'extend')],
  ]);
  return {
    ...Object.fromEntries(moves),
    Enter: selection.play,
    Delete: selection.remove,
    Backspace: selection.remove,
    'Ctrl+a': selection.selectAll,
    'Alt+ArrowUp': () => selection.nudge(-1),
    'Alt+ArrowDown': () => selection.nudge(1),
  };
}

function rowIndexOf({ target }: Event): number | undefined {
  const index = (target as Element).closest<HTMLElement>('.entry')?.dataset.index;
  return index === undefined ? undefined : Number(index);
}

/** The rows in view, in a box as tall as all of them would be. */
export function EntryList({ page, selection, currentId, isPlaying, onRange }: EntryListProps): JSX.Element {
  const { rows, from, matchCount, currentIndex, query } = page;
  const element = useRef<HTMLDivElement>(null);
  const [view, setView] = useState({ scrollTop: 0, clientHeight: 0 });
  const [dropIndex, setDropIndex] = useState<number>();

  const fullPixels = matchCount * ROW_PIXELS;
  const heightPixels = Math.min(fullPixels, MAX_HEIGHT_PIXELS);
  const scale = fullPixels > heightPixels ? (fullPixels - view.clientHeight) / (heightPixels - view.clientHeight) : 1;
  const passedPixels = view.scrollTop * scale;
  const topOf = (index: number): number => index * ROW_PIXELS - passedPixels + view.scrollTop;
  const pageRows = Math.floor(view.clientHeight / ROW_PIXELS);
  const firstWanted = Math.max(0, Math.floor(passedPixels / ROW_PIXELS / SPARE_ROWS) - 1) * SPARE_ROWS;

  const measure = (): void => {
    const { scrollTop = 0, clientHeight = 0 } = element.current ?? {};
    setView({ scrollTop, clientHeight });
  };
  const reveal = (index: number): void => {
    const list = element.current;
    if (!list || index < 0) return;
    const [lowest, highest] = [(index + 1) * ROW_PIXELS - list.clientHeight, index * ROW_PIXELS];
    list.scrollTop = Math.max(lowest / scale, Math.min(list.scrollTop, highest / scale));
  };
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => onRange(firstWanted, firstWanted + pageRows + 3 * SPARE_ROWS), [firstWanted, pageRows]);
  useLayoutEffect(() => reveal(query ? 0 : currentIndex), [query]);
  useLayoutEffect(() => reveal(selection.activeIndex), [selection.activeIndex]);
  // It follows the music, but not while the user is working in it.
  useLayoutEffect(() => void (element.current?.matches(':hover, :focus') || reveal(currentIndex)), [currentIndex]);

  const gapAt = ({ clientY }: DragEvent): number => {
    const y = clientY - element.current!.getBoundingClientRect().top + passedPixels;
    return Math.max(0, Math.min(matchCount, Math.round(y / ROW_PIXELS)));
  };
  const isSelected = (index: number): boolean => selection.ids.has(rows[index - from]?.id);

  return (
    <div
      ref={element}
      class="entries"
      role="listbox"
      tabIndex={0}
      aria-label="Entries"
      aria-multiselectable
      aria-activedescendant={rows[selection.activeIndex - from] && rowElementId(selection.activeIndex)}
      onScroll={measure}
      onKeyDown={(event) => {
        const run = selectionKeys(selection, pageRows)[keyName(event)];
        if (run) event.preventDefault();
        run?.();
      }}
      onClick={(event) => {
        const index = rowIndexOf(event);
        const mode = event.shiftKey ? 'extend' : event.ctrlKey || event.metaKey ? 'toggle' : 'only';
        if (index !== undefined) selection.select(index, mode);
      }}
      onDblClick={(event) => rowIndexOf(event) !== undefined && selection.play()}
      onDragStart={(event) => {
        const index = rowIndexOf(event);
        if (index !== undefined && !isSelected(index)) selection.select(index, 'only');
        event.dataTransfer?.setData(ROWS_TYPE, 'selection');
      }}
      onDragOver={(event) => {
        if (!carriesFiles(event) && !event.dataTransfer?.types.includes(ROWS_TYPE)) return;
        event.preventDefault();
        setDropIndex(gapAt(event));
      }}
      onDragLeave={(event) => isLeaving(event) && setDropIndex(undefined)}
      onDrop={(event) => {
        event.preventDefault();
        setDropIndex(undefined);
        if (!carriesFiles(event)) selection.moveBefore(gapAt(event));
        else void call('playlist.add', { files: droppedPaths(event), beforeId: rows[gapAt(event) - from]?.id });
      }}
    >
      <div class="entries-extent" style={{ height: heightPixels }}>
        {rows.map((entry, offset) => (
          <EntryRow
            key={entry.id}
            entry={entry}
            index={from + offset}
            count={matchCount}
            topPixels={topOf(from + offset)}
            isCurrent={entry.id === currentId}
            isPlaying={isPlaying}
            isSelected={selection.ids.has(entry.id)}
            isActive={from + offset === selection.activeIndex}
          />
        ))}
        {dropIndex !== undefined && <div class="drop-line" style={{ top: topOf(dropIndex) }} />}
      </div>
    </div>
  );
}
