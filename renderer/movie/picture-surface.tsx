import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { SurfaceRole } from '../../preload/contract/movie.js';
import type { Shown } from './picture/painter.js';
import { Surface } from './picture/surface.js';
import './picture-surface.css';

export interface PictureSurfaceProps {
  /** Gets the handle to give to `open … parent` or `window … handle`. It is good while the component is mounted. */
  onHandle?(handle: number): void;
  /** Gets each frame as it is drawn. */
  onShown?(shown: Shown): void;
  /** 'pane' when left out. */
  role?: SurfaceRole;
  /** For screen readers. Without one, the surface is hidden from them. */
  label?: string;
  class?: string;
}

/** A place in any window where devices can show their pictures. It fills its parent, and is see-through. */
export function PictureSurface(props: PictureSurfaceProps): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  useLayoutEffect(() => {
    if (!element.current) return undefined;
    const surface = new Surface(element.current, props.role ?? 'pane', (shown) => latest.current.onShown?.(shown));
    void surface.handle.then((handle) => element.current && latest.current.onHandle?.(handle));
    return () => surface.close();
  }, []);
  const meaning = props.label ? ({ role: 'img', 'aria-label': props.label } as const) : { 'aria-hidden': true };
  return <div ref={element} class={`picture-surface ${props.class ?? ''}`} {...meaning} />;
}
