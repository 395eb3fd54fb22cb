import { useLayoutEffect, useRef } from 'preact/hooks';

/** By key, with any of `Ctrl+`, `Alt+` and `Shift+` before it in that order: `j`, `Space`, `Shift+ArrowLeft`, `?`. */
export type KeyBindings = Record<string, ((event: KeyboardEvent) => unknown) | undefined>;

const layers: { current: KeyBindings; isFallback: boolean }[] = [];

/** Ctrl stands for Command too. Shift is left out where it only chose the symbol. */
export function keyName({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const base = key === ' ' ? 'Space' : key.length === 1 ? key.toLowerCase() : key;
  const isSymbol = base.length === 1 && base === base.toUpperCase();
  return `${ctrlKey || metaKey ? 'Ctrl+' : ''}${altKey ? 'Alt+' : ''}${shiftKey && !isSymbol ? 'Shift+' : ''}${base}`;
}

function belongsToControl({ target, key, ctrlKey, metaKey }: KeyboardEvent): boolean {
  if (!(target instanceof HTMLElement)) return false;
  if (target.closest('dialog')) return true;
  if (target.matches('[type=range]')) return /^(Arrow|Page|Home|End)/.test(key);
  if (target.matches('button, summary, [type=checkbox], [type=radio]')) return key === ' ' || key === 'Enter';
  const takesText = target.isContentEditable || target.matches('input, textarea, select');
  return takesText && !/^(Escape|F\d+)$/.test(key) && !((ctrlKey || metaKey) && /^[^acvxyz]$/i.test(key));
}

window.addEventListener('keydown', (event) => {
  if (event.defaultPrevented || belongsToControl(event)) return;
  const name = keyName(event);
  const bound = layers.filter(({ current }) => current[name]);
  const layer = bound.findLast(({ isFallback }) => !isFallback) ?? bound.at(-1);
  if (!layer) return;
  event.preventDefault();
  layer.current[name]?.(event);
});

/**
 * Binds keys for the whole window while the component is mounted. A focused control keeps the keys that it uses.
 * @param isFallback These yield to any other binding of the same key.
 */
export function useKeys(bindings: KeyBindings, isFallback = false): void {
  const layer = useRef({ current: bindings, isFallback }).current;
  layer.current = bindings;
  useLayoutEffect(() => {
    layers.push(layer);
    return () => void layers.splice(layers.indexOf(layer), 1);
  }, []);
}
