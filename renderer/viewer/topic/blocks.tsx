import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { PageView } from '../../../main/viewer/session/view.js';
import type { Block, Inline, Paragraph, TableRow } from '../../../main/viewer/title/content.js';
import { HotSpot } from './hot-spot.js';
import { EmbeddedObject } from './objects.js';
import { fontSizePx, fontStyle, paragraphStyle, PX_PER_PT } from './styles.js';
import { formats, layOutTabs } from './tab-stops.js';

/** What everything in a topic is drawn against. */
export interface Sheet {
  page: PageView;
  zoom: number;
}

export function Blocks({ page, blocks, zoom }: Sheet & { blocks: Block[] }): JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  const content = useMemo(
    () => blocks.map((block) => (block.kind === 'row' ? row(block, { page, zoom }) : paragraph(block, { page, zoom }))),
    [page, blocks, zoom],
  );
  useLayoutEffect(() => {
    const layOut = (): void => void (root.current && layOutTabs(root.current, PX_PER_PT * zoom));
    layOut();
    const sizes = new ResizeObserver(() => requestAnimationFrame(layOut));
    if (root.current) sizes.observe(root.current);
    document.fonts.addEventListener('loadingdone', layOut);
    return () => {
      sizes.disconnect();
      document.fonts.removeEventListener('loadingdone', layOut);
    };
  }, [content]);
  return (
    <div ref={root} class="topic selectable" style={{ '--zoom': zoom }}>
      {content}
    </div>
  );
}

function row({ cells, isRelative, minWidthPt, offset }: TableRow, sheet: Sheet): JSX.Element {
  const length = (amount: number): string =>
    isRelative ? `${Math.max(0, amount) * 100}%` : `${Math.max(0, amount) * PX_PER_PT * sheet.zoom}px`;
  return (
    <div class="row" data-offset={offset} style={{ minWidth: `${minWidthPt * sheet.zoom}px` }}>
      {cells.map(({ width, gap, paragraphs }, index) => (
        <div class="cell" style={{ flexBasis: length(width), marginLeft: index ? length(gap) : undefined }}>
          {paragraphs.map((each) => paragraph(each, sheet))}
        </div>
      ))}
    </div>
  );
}

function paragraph({ format, inlines, font, offset }: Paragraph, sheet: Sheet): JSX.Element {
  const sizes = inlines.flatMap((each) => (each.kind === 'text' ? each.font : []));
  // The paragraph's own size sets the least height of its lines, so it is that of its smallest text.
  const sizePx = (sizes.length ? sizes : [font]).reduce(
    (least, each) => Math.min(least, fontSizePx(sheet.page.fonts[each], sheet.zoom)),
    Infinity,
  );
  return (
    <p
      ref={(element) => void (element && formats.set(element, format))}
      data-offset={offset}
      style={{ ...paragraphStyle(format, sheet.zoom), fontSize: `${sizePx}px` }}
    >
      {groupByHotSpot(inlines).map((group) => linked(group, sheet))}
      {(inlines.length === 0 || inlines.at(-1)?.kind === 'break') && <br />}
    </p>
  );
}

function groupByHotSpot(inlines: Inline[]): Inline[][] {
  const groups: Inline[][] = [];
  for (const each of inlines) {
    const last = groups.at(-1);
    if (last && last[0].hotSpot === each.hotSpot) last.push(each);
    else groups.push([each]);
  }
  return groups;
}

function linked(group: Inline[], sheet: Sheet): JSX.Element | JSX.Element[] {
  const index = group[0].hotSpot;
  const isLink = index !== undefined && !sheet.page.hotSpots[index].isPlain;
  const children = group.map((each) => inline(each, sheet, isLink));
  if (index === undefined) return children;
  const hasWords = group.some((each) => each.kind === 'text' && each.text.trim());
  return (
    <HotSpot page={sheet.page} index={index} class="hot-spot" needsLabel={!hasWords}>
      {children}
    </HotSpot>
  );
}

function inline(piece: Inline, sheet: Sheet, isLink: boolean): JSX.Element {
  switch (piece.kind) {
    case 'text':
      return <span style={fontStyle(sheet.page.fonts[piece.font], sheet.zoom, isLink)}>{piece.text}</span>;
    case 'break':
      return <br />;
    case 'tab':
      return <span class="tab">{'\t'}</span>;
    case 'object':
      return (
        <span class={`object ${piece.side}`}>
          <EmbeddedObject {...sheet} index={piece.object} />
        </span>
      );
  }
}
