import { FileWarning, FileText } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PageView, WindowView } from '../../main/viewer/session/view.js';
import { EmptyState } from '../shared/controls.js';
import { usePage } from './remote.js';
import { Blocks } from './topic/blocks.js';
import { surfaceStyle } from './topic/colours.js';

/** The topic: a heading that stays in place, over a body that scrolls. */
export function Reading({ view, zoom }: { view: WindowView; zoom: number }): JSX.Element | null {
  const page = usePage(view.page);
  const scrollTops = useRef(new Map<number, number>()).current;
  const scroller = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || !page) return;
    const blocks = [...element.querySelectorAll<HTMLElement>('[data-offset]')];
    const lastBefore = blocks.findLast(({ dataset }) => Number(dataset.offset) <= (page.target ?? -1));
    const target = blocks.find(({ dataset }) => dataset.offset === lastBefore?.dataset.offset);
    element.scrollTop = scrollTops.get(view.visit) ?? (target === blocks[0] ? 0 : (target?.offsetTop ?? 0));
    // The link that led here is gone, and the keys should scroll the new topic. A list or a button keeps the focus.
    if (!document.activeElement?.closest('.panel, .toolbar, dialog, .popup')) element.focus();
  }, [page]);
  useLayoutEffect(() => {
    if (!view.panel && document.activeElement === document.body) scroller.current?.focus();
  }, [view.panel]);

  if (!page) return null;
  // A topic that is all heading would have nothing to scroll.
  const [heading, body] = page.body.length ? [page.heading, page.body] : [[], page.heading];
  return (
    <article key={page.id} class="reading" data-topic={page.topic} style={surfaceStyle(view.background)}>
      <h1 class="visually-hidden">{page.title || view.caption}</h1>
      {heading.length > 0 && (
        <header class="topic-heading" style={surfaceStyle(view.headingBackground ?? view.background)}>
          <Blocks page={page} blocks={heading} zoom={zoom} />
        </header>
      )}
      <div
        ref={scroller}
        class="topic-body"
        role="region"
        aria-label={page.title || 'Topic'}
        tabIndex={0}
        onScroll={({ currentTarget }) => page.id === view.page && scrollTops.set(view.visit, currentTarget.scrollTop)}
      >
        <TopicBody page={page} blocks={body} zoom={zoom} />
      </div>
    </article>
  );
}

export function TopicBody({
  page,
  blocks,
  zoom,
}: {
  page: PageView;
  blocks: PageView['body'];
  zoom: number;
}): JSX.Element {
  if (page.error) {
    return (
      <EmptyState icon={FileWarning} title="This topic cannot be shown">
        <span role="alert">{page.error}</span>
      </EmptyState>
    );
  }
  if (blocks.some((block) => block.kind === 'row' || block.inlines.length > 0)) {
    return <Blocks page={page} blocks={blocks} zoom={zoom} />;
  }
  return (
    <EmptyState icon={FileText} title="This topic has no text">
      Choose another from the index or the search.
    </EmptyState>
  );
}
