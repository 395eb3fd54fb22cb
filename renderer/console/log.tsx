import { Bell, Check, CircleAlert, LoaderCircle, Radio, TriangleAlert } from 'lucide-preact';
import type { ComponentChild, JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Span } from '../../main/mci/errors.js';
import { MAX_LOG_ENTRIES, type LogEntry } from '../../preload/contract/console.js';
import { call, useEvent } from '../shared/bridge.js';
import { classes } from '../shared/controls.js';
import { highlight } from './highlight.js';

type CommandEntry = Extract<LogEntry, { kind: 'command' }>;

const EXAMPLES = ['help', 'status player position', 'play player from 1000 to 3000 notify'];
/** Nearer to the end than this, the log follows new entries. */
const FOLLOW_WITHIN_PX = 40;
const TIME_FORMAT = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });

export const isPending = (entry: LogEntry): boolean => entry.kind === 'command' && !entry.result;

function merge(known: LogEntry[], news: LogEntry[]): LogEntry[] {
  const byId = new Map([...known, ...news].map((entry) => [entry.id, entry]));
  return [...byId.values()].sort((a, b) => a.id - b.id).slice(-MAX_LOG_ENTRIES);
}

export function useLog(): [entries: LogEntry[], clear: () => void] {
  const [entries, setEntries] = useState<LogEntry[]>([]);
  const load = (): void => void call('console.log').then(setEntries);
  useEvent('console.logged', (news) => setEntries((known) => merge(known, news)));
  useLayoutEffect(load, []);
  return [entries, () => void call('console.clear').then(load)];
}

function Command({ line, fault }: { line: string; fault?: Span }): JSX.Element {
  const painted = highlight(line);
  const paint = (from: number, to: number): ComponentChild[] => {
    const inside = painted.filter(({ start, end }) => end > from && start < to);
    const pieces = inside.flatMap(({ start, end, role }, index) => [
      line.slice(inside[index - 1]?.end ?? from, start),
      <span class={`word-${role}`}>{line.slice(Math.max(start, from), Math.min(end, to))}</span>,
    ]);
    return [...pieces, line.slice(inside.at(-1)?.end ?? from, to)];
  };
  if (!fault) return <code>{paint(0, line.length)}</code>;
  return (
    <code>
      {paint(0, fault.start)}
      <mark>{line.slice(fault.start, fault.end) || ' '}</mark>
      {paint(fault.end, line.length)}
    </code>
  );
}

function CommandRow({ line, origin, result }: CommandEntry): JSX.Element {
  const error = result && 'message' in result ? result : undefined;
  const [Icon, state] = !result ? [LoaderCircle, 'Waiting'] : error ? [CircleAlert, 'Failed'] : [Check, 'Done'];
  return (
    <>
      <Icon size={14} class={state.toLowerCase()} role="img" aria-label={state} />
      <div>
        {origin && <span class="origin">{origin}</span>}
        <Command line={line} fault={error?.span} />
        {result?.result && <pre class="reply">{result.result}</pre>}
        {error && (
          <p class="error">
            {error.message} <span class="error-name">{`${error.name} ${error.code}`}</span>
          </p>
        )}
      </div>
    </>
  );
}

function EventRow(entry: Exclude<LogEntry, CommandEntry>): JSX.Element {
  const Icon = { notify: Bell, signal: Radio, problem: TriangleAlert }[entry.kind];
  return (
    <>
      <Icon size={14} aria-hidden />
      <p>
        {entry.kind === 'notify' && (
          <>
            Notification{entry.alias && ' from '}
            <code>{entry.alias}</code>: <strong>{entry.status}</strong>{' '}
          </>
        )}
        {entry.kind === 'signal' ? (
          <>
            Signal from <code>{entry.alias}</code>: <strong>{entry.value}</strong>
          </>
        ) : (
          entry.message
        )}
      </p>
    </>
  );
}

function Entry({ entry }: { entry: LogEntry }): JSX.Element {
  // A thousand entries are not drawn again for each new one.
  return useMemo(
    () => (
      <div class={classes('entry', entry.kind, entry.kind === 'notify' && entry.status)}>
        {entry.kind === 'command' ? <CommandRow {...entry} /> : <EventRow {...entry} />}
        <time class="numeric" aria-hidden>
          {TIME_FORMAT.format(entry.timeMs)}
        </time>
      </div>
    ),
    [entry],
  );
}

export function Log({ entries, onExample }: { entries: LogEntry[]; onExample(line: string): void }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const isFollowing = useRef(true);
  const lastTypedId = entries.findLast((entry) => entry.kind === 'command' && !entry.origin)?.id;
  useLayoutEffect(() => void (isFollowing.current = true), [lastTypedId]);
  const follow = (): void => {
    if (isFollowing.current) element.current?.scrollTo(0, element.current.scrollHeight);
  };
  useLayoutEffect(follow, [entries]);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(follow);
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return (
    <div
      class="log selectable"
      role="log"
      aria-label="Commands and replies"
      tabIndex={0}
      ref={element}
      onScroll={({ currentTarget: { scrollTop, clientHeight, scrollHeight } }) =>
        (isFollowing.current = scrollHeight - scrollTop - clientHeight < FOLLOW_WITHIN_PX)
      }
    >
      {entries.map((entry) => (
        <Entry key={entry.id} entry={entry} />
      ))}
      {entries.length === 0 && (
        <div class="empty-state">
          <strong>Everything the player does is a command</strong>
          <p>What is playing is called “player”. Tab completes a word, and ↑ brings back a line.</p>
          <div class="examples">
            {EXAMPLES.map((line) => (
              <button type="button" key={line} class="button" onClick={() => onExample(line)}>
                <Command line={line} />
              </button>
            ))}
          </div>
        </div>
      )}
    </div>
  );
}
