import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { PlaylistPage, PlaylistRange } from '../../../preload/contract/playlist.js';
import { call, useEvent } from '../../shared/bridge.js';

/** The rows of a range, kept up to date. One request is under way at a time, so fast scrolling builds no backlog. */
export function usePage(range: PlaylistRange, currentId: number | undefined): PlaylistPage | undefined {
  const [page, setPage] = useState<PlaylistPage>();
  const asking = useRef({ range, isBusy: false, isStale: false }).current;
  asking.range = range;

  const refresh = async (): Promise<void> => {
    asking.isStale = true;
    if (asking.isBusy) return;
    asking.isBusy = true;
    try {
      while (asking.isStale) {
        asking.isStale = false;
        setPage(await call('playlist.page', asking.range));
      }
    } finally {
      asking.isBusy = false;
    }
  };
  useEvent('playlist.changed', refresh);
  useLayoutEffect(() => void refresh(), [range.query, range.from, range.until, currentId]);
  return page;
}
