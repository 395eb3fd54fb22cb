import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { TopicBody } from './reading.js';
import { act, usePage } from './remote.js';

const MARGIN_PX = 8;

/** What asked for the latest pop-up. One that opens from another pop-up takes the same place. */
let opener: HTMLElement | undefined;
document.addEventListener('focusin', ({ target }) => {
  if (target instanceof HTMLElement && !target.closest('.popup, dialog')) opener = target;
});

/** Puts the pop-up under what opened it, or above where there is more room, and inside the window. */
function place(popup: HTMLElement): void {
  const { offsetWidth: width, offsetHeight: height } = popup;
  const anchor = opener?.matches('.hot-spot, .region, button') ? opener.getBoundingClientRect() : undefined;
  const fitsBelow =
    anchor && (anchor.bottom + height + 2 * MARGIN_PX <= innerHeight || anchor.top < height + 2 * MARGIN_PX);
  const left = anchor ? anchor.left - 2 * MARGIN_PX : (innerWidth - width) / 2;
  const top = !anchor
    ? (innerHeight - height) / 3
    : fitsBelow
      ? anchor.bottom + MARGIN_PX
      : anchor.top - height - MARGIN_PX;
  popup.style.left = `${Math.max(MARGIN_PX, Math.min(left, innerWidth - width - MARGIN_PX))}px`;
  popup.style.top = `${Math.max(MARGIN_PX, Math.min(top, innerHeight - height - MARGIN_PX))}px`;
}

export function Popup({ id, zoom }: { id: number; zoom: number }): JSX.Element | null {
  const page = usePage(id);
  const blocks = useMemo(() => (page ? [...page.heading, ...page.body] : []), [page]);
  const element = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const popup = element.current;
    if (!popup) return;
    const closeIfOutside = ({ target }: Event): void => {
      if (!(target as Element).closest('.popup, dialog')) act({ type: 'closePopup' });
    };
    const sizes = new ResizeObserver(() => place(popup));
    sizes.observe(popup);
    sizes.observe(document.body);
    popup.focus();
    const listening = new AbortController();
    document.addEventListener('pointerdown', closeIfOutside, { signal: listening.signal });
    document.addEventListener('focusin', closeIfOutside, { signal: listening.signal });
    return () => {
      sizes.disconnect();
      listening.abort();
      if (popup.contains(document.activeElement)) opener?.focus({ preventScroll: true });
    };
  }, [page]);

  if (!page) return null;
  return (
    <div ref={element} class="popup" role="dialog" aria-label={page.title || 'Pop-up'} tabIndex={0}>
      <TopicBody page={page} blocks={blocks} zoom={zoom} />
    </div>
  );
}
