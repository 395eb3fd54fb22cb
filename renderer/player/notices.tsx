import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Notice } from '../../main/desktop/notices.js';
import { call, useRemote } from '../shared/bridge.js';
import { Banner, Button } from '../shared/controls.js';
import { useKeys } from '../shared/use-keys.js';

const PASSING_MS = 8000;

function NoticeBanner({ id, kind, message, actions }: Notice): JSX.Element {
  const dismiss = (actionIndex?: number): void => void call('notices.dismiss', { id, actionIndex });
  useEffect(() => {
    if (kind !== 'hint' && (kind !== 'info' || actions.length > 0)) return;
    const timer = setTimeout(() => dismiss(), PASSING_MS);
    return () => clearTimeout(timer);
  }, []);
  return (
    <Banner kind={kind === 'hint' ? 'info' : kind} message={message} onDismiss={() => dismiss()}>
      {actions.map((label, index) => (
        <Button key={label} onClick={() => dismiss(index)}>
          {label}
        </Button>
      ))}
    </Banner>
  );
}

export function Notices(): JSX.Element {
  const notices = useRemote('notices.changed', () => call('notices.list')) ?? [];
  const latest = notices.findLast(({ actions }) => actions.length === 0);
  useKeys({ Escape: latest && (() => call('notices.dismiss', { id: latest.id })) });
  return (
    <section class="notices" aria-label="Messages" aria-live="polite">
      {notices.map((notice) => (
        <NoticeBanner key={notice.id} {...notice} />
      ))}
    </section>
  );
}
