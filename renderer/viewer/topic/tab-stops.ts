// CSS has no tab stops, so each tab is an empty box whose width is worked out from where it falls.
import type { ParagraphFormat, TabStop } from '../../../main/viewer/title/content.js';

const DEFAULT_SPACING_PT = 36;
/** Each round costs a layout of the page. Tabs past this many in one paragraph keep a fixed width. */
const MAX_ROUNDS = 200;

/** The format of each paragraph element. */
export const formats = new WeakMap<Element, ParagraphFormat>();

function stopAfter(atPt: number, { tabs, leftIndentPt }: ParagraphFormat): TabStop {
  // A hanging indent is a stop too.
  const stops: TabStop[] = [...tabs, { positionPt: leftIndentPt, align: 'left' }];
  const [next] = stops.filter(({ positionPt }) => positionPt > atPt + 0.5).sort((a, b) => a.positionPt - b.positionPt);
  return next ?? { positionPt: (Math.floor(atPt / DEFAULT_SPACING_PT + 0.02) + 1) * DEFAULT_SPACING_PT, align: 'left' };
}

/** The width of the text between a tab and the next tab or the end of its line. */
function widthAfter(tab: HTMLElement, paragraph: Element): number {
  const breaks = [...paragraph.querySelectorAll('.tab, br')];
  const end = breaks[breaks.indexOf(tab) + 1];
  const range = new Range();
  range.selectNodeContents(paragraph);
  range.setStartAfter(tab);
  if (end) range.setEndBefore(end);
  return range.getBoundingClientRect().width;
}

function widthOf(tab: HTMLElement, paragraph: HTMLElement, pxPerPt: number): number {
  const format = formats.get(paragraph);
  if (!format || !paragraph.parentElement) return 0;
  const atPx = tab.getBoundingClientRect().left - paragraph.parentElement.getBoundingClientRect().left;
  const { positionPt, align } = stopAfter(atPx / pxPerPt, format);
  const leadPx = align === 'left' ? 0 : widthAfter(tab, paragraph) / (align === 'center' ? 2 : 1);
  return Math.max(0, positionPt * pxPerPt - atPx - leadPx);
}

/** Sizes every paragraph's first tab, then every second tab and so on, since each depends on those before it. */
export function layOutTabs(root: HTMLElement, pxPerPt: number): void {
  let pending = [...root.querySelectorAll<HTMLElement>('p:has(.tab)')].map((paragraph) => ({
    paragraph,
    tabs: [...paragraph.querySelectorAll<HTMLElement>('.tab')].slice(0, MAX_ROUNDS),
  }));
  for (const { tabs } of pending) for (const tab of tabs) tab.style.width = '0';
  for (let round = 0; pending.length > 0; round++) {
    const widths = pending.map(({ paragraph, tabs }) => widthOf(tabs[round], paragraph, pxPerPt));
    pending.forEach(({ tabs }, index) => (tabs[round].style.width = `${widths[index]}px`));
    pending = pending.filter(({ tabs }) => tabs.length > round + 1);
  }
}
