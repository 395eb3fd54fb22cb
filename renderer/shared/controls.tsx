import { CircleAlert, Info, TriangleAlert, X, type LucideIcon } from 'lucide-preact';
import type { ComponentChildren, ComponentProps, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';

type NativeButtonProps = Omit<ComponentProps<'button'>, 'icon' | 'class' | 'label'> & { class?: string };

interface ButtonProps extends NativeButtonProps {
  icon?: LucideIcon;
  variant?: 'primary' | 'quiet' | 'danger';
}

export function Button({ icon: Icon, variant, class: own, children, ...rest }: ButtonProps): JSX.Element {
  return (
    <button type="button" class={classes('button', variant, own)} {...rest}>
      {Icon && <Icon size={16} aria-hidden />}
      {children}
    </button>
  );
}

interface IconButtonProps extends NativeButtonProps {
  icon: LucideIcon;
  /** Its name for screen readers, and its tooltip. */
  label: string;
  /** The key that does the same, for the tooltip. */
  shortcut?: string;
  /** Makes it a toggle. */
  isPressed?: boolean;
}

export function IconButton({
  icon: Icon,
  label,
  shortcut,
  isPressed,
  class: own,
  ...rest
}: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class={classes('icon-button', own)}
      aria-label={label}
      aria-pressed={isPressed}
      title={shortcut ? `${label} (${shortcut})` : label}
      {...rest}
    >
      <Icon size={18} aria-hidden />
    </button>
  );
}

interface SliderProps {
  label: string;
  value: number;
  min?: number;
  max: number;
  step?: number;
  /** The value in words: "80%". */
  valueText?: string;
  isVertical?: boolean;
  disabled?: boolean;
  class?: string;
  onChange(value: number): void;
}

export function Slider({
  label,
  value,
  min = 0,
  max,
  valueText,
  isVertical,
  onChange,
  ...rest
}: SliderProps): JSX.Element {
  // While it is held it follows the hand, since reports of earlier values are still arriving.
  const [held, setHeld] = useState<number>();
  const shown = held ?? value;
  return (
    <input
      {...rest}
      type="range"
      class={classes('slider', rest.class)}
      aria-label={label}
      aria-valuetext={valueText}
      aria-orientation={isVertical ? 'vertical' : undefined}
      min={min}
      max={max}
      value={shown}
      style={{ '--filled': `${((shown - min) / (max - min)) * 100}%` }}
      onPointerDown={() => setHeld(value)}
      onPointerUp={() => setHeld(undefined)}
      onPointerCancel={() => setHeld(undefined)}
      onInput={({ currentTarget: { valueAsNumber } }) => {
        if (held !== undefined) setHeld(valueAsNumber);
        onChange(valueAsNumber);
      }}
    />
  );
}

const BANNER_ICONS = { error: CircleAlert, warning: TriangleAlert, info: Info };

interface BannerProps {
  kind: keyof typeof BANNER_ICONS;
  message: string;
  /** Buttons. */
  children?: ComponentChildren;
  onDismiss?(): void;
}

/** A message in words, which screen readers announce. */
export function Banner({ kind, message, children, onDismiss }: BannerProps): JSX.Element {
  const Icon = BANNER_ICONS[kind];
  return (
    <div class={classes('banner', kind)} role={kind === 'error' ? 'alert' : 'status'}>
      <Icon size={18} aria-hidden />
      <p>{message}</p>
      {children}
      {onDismiss && <IconButton icon={X} label="Dismiss" onClick={onDismiss} />}
    </div>
  );
}

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  children?: ComponentChildren;
}

export function EmptyState({ icon: Icon, title, children }: EmptyStateProps): JSX.Element {
  return (
    <div class="empty-state">
      <Icon size={28} strokeWidth={1.5} aria-hidden />
      <strong>{title}</strong>
      {children}
    </div>
  );
}

interface DialogProps {
  title: string;
  buttons: ComponentChildren;
  children?: ComponentChildren;
  class?: string;
  /** Esc was pressed. */
  onCancel(): void;
}

/** A modal question. It is open for as long as it is rendered. */
export function Dialog({ title, buttons, children, class: own, onCancel }: DialogProps): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Closing it gives the focus back to where it was.
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={element} class={classes('dialog', own)} aria-labelledby={titleId} onCancel={onCancel}>
      <h2 id={titleId}>{title}</h2>
      {children}
      <footer>{buttons}</footer>
    </dialog>
  );
}

/** Joins the class names that apply. */
export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}
