import {
  ArrowLeft,
  BookA,
  Check,
  ChevronDown,
  ChevronLeft,
  ChevronRight,
  History,
  House,
  Search,
  Square,
  type LucideIcon,
} from 'lucide-preact';
import type { JSX } from 'preact';
import { useId, useRef } from 'preact/hooks';
import type { ControlView, PanelKind, WindowView } from '../../main/viewer/session/view.js';
import { Button, IconButton } from '../shared/controls.js';
import { useKeys } from '../shared/use-keys.js';
import { splitLabel } from './label.js';
import { act } from './remote.js';
import { moveFocus } from './roving-focus.js';

interface StandardButton {
  icon: LucideIcon;
  shortcut: string;
  isIconOnly?: boolean;
  panel?: PanelKind;
}

const STANDARD_BUTTONS = new Map<string, StandardButton>([
  ['btn_back', { icon: ArrowLeft, shortcut: 'Alt+←', isIconOnly: true }],
  ['btn_contents', { icon: House, shortcut: 'Alt+Home' }],
  ['btn_search', { icon: BookA, shortcut: 'Ctrl+I', panel: 'index' }],
  ['btn_history', { icon: History, shortcut: 'Ctrl+H', panel: 'history' }],
  ['btn_previous', { icon: ChevronLeft, shortcut: '<', isIconOnly: true }],
  ['btn_next', { icon: ChevronRight, shortcut: '>', isIconOnly: true }],
]);

export function Toolbar({ view }: { view: WindowView }): JSX.Element {
  const isSearching = view.panel?.kind === 'topics';
  const buttons = (isWanted: (id: string) => boolean): JSX.Element[] =>
    view.buttons
      .filter(({ id }) => isWanted(id))
      .map((button) => <TitleButton key={button.id} button={button} openPanel={view.panel?.kind} />);
  const isBrowse = (id: string): boolean => id === 'btn_previous' || id === 'btn_next';
  return (
    <nav class="toolbar" aria-label="Title">
      {buttons((id) => !isBrowse(id))}
      {view.menus.map((menu) => menu.items.length > 0 && <Menu key={menu.id} {...menu} />)}
      <span class="trailing">
        {view.isBusy && !view.question && (
          <Button
            class="stop"
            icon={Square}
            title="Stop the title's commands (Esc)"
            onClick={() => act({ type: 'stop' })}
          >
            Stop
          </Button>
        )}
        <IconButton
          icon={Search}
          label="Search"
          shortcut="Ctrl+F"
          isPressed={isSearching}
          onClick={() => act({ type: 'panel', kind: isSearching ? null : 'topics' })}
        />
        {buttons(isBrowse)}
      </span>
    </nav>
  );
}

function TitleButton({ button, openPanel }: { button: ControlView; openPanel?: PanelKind }): JSX.Element {
  const { id, label, isEnabled } = button;
  const { text, accessKey } = splitLabel(label);
  const standard = STANDARD_BUTTONS.get(id);
  const isPressed = standard?.panel && standard.panel === openPanel;
  const onClick = (): void => act(isPressed ? { type: 'panel', kind: null } : { type: 'control', kind: 'button', id });
  if (standard?.isIconOnly) {
    return (
      <IconButton
        icon={standard.icon}
        label={text}
        shortcut={standard.shortcut}
        disabled={!isEnabled}
        onClick={onClick}
      />
    );
  }
  const shortcut = standard?.shortcut ?? (accessKey && `Alt+${accessKey.toUpperCase()}`);
  return (
    <Button
      variant={standard && 'quiet'}
      class={standard && 'standard'}
      icon={standard?.icon}
      title={shortcut ? `${text} (${shortcut})` : text}
      aria-pressed={isPressed}
      disabled={!isEnabled}
      onClick={onClick}
    >
      <span class="truncate">{text || id}</span>
    </Button>
  );
}

function Menu({ label, items }: WindowView['menus'][number]): JSX.Element {
  const id = useId();
  const list = useRef<HTMLDivElement>(null);
  const opener = useRef<HTMLSpanElement>(null);
  const { text, accessKey } = splitLabel(label);
  useKeys({ [`Alt+${accessKey.toLowerCase()}`]: () => opener.current?.querySelector('button')?.click() }, true);
  const onToggle = (): void => {
    if (!list.current?.matches(':popover-open') || !opener.current) return;
    const { left, bottom } = opener.current.getBoundingClientRect();
    list.current.style.inset = `${bottom + 4}px auto auto ${Math.min(left, innerWidth - list.current.offsetWidth - 8)}px`;
    list.current.querySelector<HTMLElement>(':enabled')?.focus();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    // The menu closes itself on Esc, which must not also stop the title.
    if (event.key === 'Escape') event.stopPropagation();
    else moveFocus(event, list.current);
  };
  return (
    <span ref={opener}>
      <Button variant="quiet" popovertarget={id} aria-haspopup="menu">
        <span class="truncate">{text || 'Menu'}</span>
        <ChevronDown size={14} aria-hidden />
      </Button>
      <div
        ref={list}
        id={id}
        class="menu"
        role="menu"
        aria-label={text}
        popover="auto"
        onToggle={onToggle}
        onKeyDown={onKeyDown}
      >
        {items.map((item) => (
          <button
            key={item.id}
            type="button"
            role={item.isChecked ? 'menuitemcheckbox' : 'menuitem'}
            aria-checked={item.isChecked || undefined}
            disabled={!item.isEnabled}
            popovertarget={id}
            popovertargetaction="hide"
            onClick={() => act({ type: 'control', kind: 'item', id: item.id })}
          >
            {item.isChecked && <Check size={14} aria-hidden />}
            {splitLabel(item.label).text || item.id}
          </button>
        ))}
      </div>
    </span>
  );
}
