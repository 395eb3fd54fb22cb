import { AudioLines, CircleAlert } from 'lucide-preact';
import type { JSX } from 'preact';
import { fileNameOf, formatClock, titleOfFile } from '../../../main/common/pure/format.js';
import type { Entry } from '../../../main/playlist/playlist.js';
import { classes } from '../../shared/controls.js';

interface EntryRowProps {
  entry: Entry;
  index: number;
  count: number;
  topPixels: number;
  isCurrent: boolean;
  isPlaying: boolean;
  isSelected: boolean;
  isActive: boolean;
}

export const rowElementId = (index: number): string => `entry-${index}`;

function folderNameOf(location: string): string {
  return fileNameOf(location.slice(0, -fileNameOf(location).length - 1));
}

/** A reason starts with the whole path, which would push its point out of a narrow row. */
function shortReason({ problem = '', location }: Entry): string {
  return problem.replace(`no file "${location}"`, 'no such file').replace(`"${location}" `, 'It ');
}

export function EntryRow({ entry, index, count, topPixels, ...flags }: EntryRowProps): JSX.Element {
  const { location, title, artist, lengthMs, problem } = entry;
  const { isCurrent, isPlaying, isSelected, isActive } = flags;
  const Mark = problem ? CircleAlert : isCurrent && isPlaying && AudioLines;
  return (
    <div
      id={rowElementId(index)}
      class={classes('entry', problem && 'is-unplayable', isActive && 'is-active')}
      style={{ top: topPixels }}
      role="option"
      aria-selected={isSelected}
      aria-current={isCurrent}
      aria-posinset={index + 1}
      aria-setsize={count}
      title={problem ?? location}
      data-index={index}
      draggable
    >
      <span class="entry-number numeric" aria-hidden>
        {Mark ? <Mark size={16} /> : index + 1}
      </span>
      <span class="entry-text">
        <span class="entry-title truncate">{title ?? titleOfFile(location)}</span>
        <span class="entry-detail truncate">{problem ? shortReason(entry) : (artist ?? folderNameOf(location))}</span>
      </span>
      {lengthMs !== undefined && <span class="entry-length numeric">{formatClock(lengthMs)}</span>}
    </div>
  );
}
