const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };

/** Moves the focus among the buttons and fields of a list, for an arrow or page key. */
export function moveFocus(event: KeyboardEvent, list: HTMLElement | null): void {
  const step = STEPS[event.key];
  if (!step || !list) return;
  const stops = [...list.querySelectorAll<HTMLElement>('input, button:enabled')];
  const index = stops.indexOf(document.activeElement as HTMLElement) + step;
  stops[Math.max(0, Math.min(index, stops.length - 1))]?.focus();
  event.preventDefault();
}
