import type { ComponentChildren, CSSProperties, JSX } from 'preact';
import type { PageView } from '../../../main/viewer/session/view.js';
import { classes } from '../../shared/controls.js';
import { act } from '../remote.js';

interface HotSpotProps {
  page: PageView;
  index: number;
  class: string;
  /** It has no words of its own, so it is named after what it leads to. */
  needsLabel: boolean;
  style?: CSSProperties;
  children?: ComponentChildren;
}

export function HotSpot({ page, index, class: own, needsLabel, style, children }: HotSpotProps): JSX.Element {
  const { kind, isPlain, label } = page.hotSpots[index];
  const choose = (event: Event): void => {
    event.preventDefault();
    event.stopPropagation();
    act({ type: 'hotSpot', page: page.id, index });
  };
  return (
    <span
      class={classes(own, `to-${kind}`, isPlain && 'plain')}
      style={style}
      role={kind === 'jump' ? 'link' : 'button'}
      aria-haspopup={kind === 'popup' ? 'dialog' : undefined}
      aria-label={needsLabel ? label || 'Command' : undefined}
      tabIndex={0}
      onClick={choose}
      onKeyDown={(event) => (event.key === 'Enter' || (event.key === ' ' && kind !== 'jump')) && choose(event)}
    >
      {children}
    </span>
  );
}
