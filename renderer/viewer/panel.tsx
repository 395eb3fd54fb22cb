import { SearchX, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ListView, PanelKind } from '../../main/viewer/session/view.js';
import { call } from '../shared/bridge.js';
import { Banner, EmptyState, IconButton } from '../shared/controls.js';
import { act } from './remote.js';
import { moveFocus } from './roving-focus.js';

const WORDS: Record<PanelKind, { heading: string; prompt: string; none: string }> = {
  index: { heading: 'Index', prompt: 'Find a keyword', none: 'This title has no index' },
  topics: { heading: 'Search', prompt: 'Search all topics', none: 'Type a word to find' },
  history: { heading: 'History', prompt: 'Find a topic visited', none: 'No topic visited yet' },
  related: { heading: 'Related topics', prompt: 'Find a topic', none: 'No related topics' },
};

/** Below this width the panel covers the topic, so choosing an entry closes it. */
const isNarrow = (): boolean => matchMedia('(max-width: 620px)').matches;

/** The index, the search, the history or a list of related topics, beside the topic. */
export function Panel({ kind, request, page }: { kind: PanelKind; request: number; page: number }): JSX.Element {
  const [query, setQuery] = useState('');
  const [found, setFound] = useState<{ query: string; list?: ListView; error?: string }>();
  const field = useRef<HTMLInputElement>(null);
  const body = useRef<HTMLDivElement>(null);
  const { heading, prompt, none } = WORDS[kind];
  const { list, error } = found ?? {};

  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.select();
  }, [request]);
  useLayoutEffect(() => {
    call('viewer.list', { kind, query }).then(
      (next) => next && setFound({ query, list: next }),
      (thrown: Error) => setFound({ query, error: thrown.message }),
    );
  }, [query, page, request]);
  useLayoutEffect(() => body.current?.querySelector('ul')?.scrollTo(0, 0), [found?.query]);

  const choose = (index: number): void => {
    if (!list?.entries[index]) return;
    act({ type: 'entry', list: list.id, index });
    if (isNarrow()) act({ type: 'panel', kind: null });
  };
  return (
    <aside class="panel" aria-label={heading}>
      <header>
        <h2 class="eyebrow">{heading}</h2>
        <IconButton
          icon={X}
          label="Close the panel"
          shortcut="Esc"
          onClick={() => act({ type: 'panel', kind: null })}
        />
      </header>
      <div ref={body} class="panel-body" onKeyDown={(event) => moveFocus(event, body.current)}>
        <input
          ref={field}
          type="search"
          aria-label={prompt}
          placeholder={prompt}
          value={query}
          onInput={({ currentTarget }) => setQuery(currentTarget.value)}
          onKeyDown={({ key }) => key === 'Enter' && choose(0)}
        />
        {error && <Banner kind="error" message={error} />}
        {list?.entries.length === 0 && <EmptyState icon={SearchX} title={found?.query ? 'Nothing matches' : none} />}
        <ul hidden={!list?.entries.length}>
          {list?.entries.map(({ label, detail, isCurrent }, index) => (
            <li key={index}>
              {/* One tab stop: the arrow keys move within the list. */}
              <button type="button" tabIndex={index ? -1 : 0} aria-current={isCurrent} onClick={() => choose(index)}>
                {label}
                {detail && <small>{detail}</small>}
              </button>
            </li>
          ))}
          {list?.isCut && <li class="muted cut">There are more. Type to narrow the list.</li>}
        </ul>
      </div>
    </aside>
  );
}
