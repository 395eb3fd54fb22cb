import { useLayoutEffect, useState } from 'preact/hooks';
import type { PageView, ViewerAction } from '../../main/viewer/session/view.js';
import { call } from '../shared/bridge.js';

export function act(action: ViewerAction): void {
  void call('viewer.act', action);
}

/** A page's content. The page before stays until the next has come, so that nothing flashes between them. */
export function usePage(id: number): PageView | undefined {
  const [page, setPage] = useState<PageView>();
  useLayoutEffect(() => void call('viewer.page', id).then((next) => next && setPage(next)), [id]);
  return page;
}
