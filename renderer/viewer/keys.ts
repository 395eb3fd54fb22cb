import { useLayoutEffect } from 'preact/hooks';
import type { PanelKind, WindowView } from '../../main/viewer/session/view.js';
import { useKeys } from '../shared/use-keys.js';
import { splitLabel } from './label.js';
import { act } from './remote.js';

const BACK_BUTTON = 3;

export function useViewerKeys(view: WindowView, stepZoom: (by: -1 | 0 | 1) => void): void {
  const enabled = view.buttons.filter(({ isEnabled }) => isEnabled);
  const press = (id: string) => () =>
    enabled.some((each) => each.id === id) && act({ type: 'control', kind: 'button', id });
  const open = (kind: PanelKind) => () => act({ type: 'panel', kind });
  const escape = (): void => {
    if (view.popupPage !== undefined) act({ type: 'closePopup' });
    else if (view.panel && !view.isBusy) act({ type: 'panel', kind: null });
    else act({ type: 'stop' });
  };
  useKeys({
    ...Object.fromEntries(
      enabled.map(({ id, label }) => [`Alt+${splitLabel(label).accessKey.toLowerCase()}`, press(id)]),
    ),
    'Alt+ArrowLeft': press('btn_back'),
    'Alt+Home': press('btn_contents'),
    ',': press('btn_previous'),
    '<': press('btn_previous'),
    '.': press('btn_next'),
    '>': press('btn_next'),
    'Ctrl+f': open('topics'),
    'Ctrl+i': open('index'),
    'Ctrl+h': open('history'),
    'Ctrl+=': () => stepZoom(1),
    'Ctrl++': () => stepZoom(1),
    'Ctrl+-': () => stepZoom(-1),
    'Ctrl+0': () => stepZoom(0),
    'Ctrl+w': () => window.close(),
    Escape: escape,
  });

  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      // keyCode is the Windows virtual-key code on every system, which is how titles name keys.
      const id = `${event.keyCode}+${Number(event.shiftKey) + 2 * Number(event.ctrlKey) + 4 * Number(event.altKey)}`;
      const isTheReaders = ['Escape', 'Tab'].includes(event.key) || (event.target as Element).closest('input, dialog');
      if (isTheReaders || !view.keys.includes(id)) return;
      event.preventDefault();
      act({ type: 'control', kind: 'key', id });
    };
    const onMouse = ({ button }: MouseEvent): unknown => button === BACK_BUTTON && press('btn_back')();
    const listening = new AbortController();
    window.addEventListener('keydown', onKey, { capture: true, signal: listening.signal });
    window.addEventListener('mouseup', onMouse, { signal: listening.signal });
    return () => listening.abort();
  }, [view]);
}
