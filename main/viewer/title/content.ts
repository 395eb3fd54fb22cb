// What a topic holds, as plain data. Distances are in points, and colours are COLORREFs (0x00BBGGRR).

export interface Font {
  face: string;
  sizePt: number;
  /** Left out for the default colour. */
  colour?: number;
  isBold: boolean;
  isItalic: boolean;
  isUnderlined: boolean;
  isStruckOut: boolean;
  isDoubleUnderlined: boolean;
  isSmallCaps: boolean;
}

/** The ways of naming a topic. */
export type TopicAddress =
  | { by: 'hash' | 'number' | 'contextNumber'; value: number }
  | { by: 'context' | 'keyword'; value: string }
  | { by: 'contents' };

export interface Link {
  kind: 'jump' | 'popup';
  address: TopicAddress;
  /** Another title, as the author wrote its name. */
  file?: string;
  /** A window's name, or its number among the title's windows. */
  window?: string | number;
}

export type HotSpot = (Link | { kind: 'command'; script: string }) & {
  /** Drawn in the style of the text around it. */
  isPlain: boolean;
};

export type PictureSource =
  { from: 'number'; number: number } | { from: 'bytes'; bytes: Uint8Array } | { from: 'file'; name: string };

export interface MediaPane {
  /** As written: `!name` is baggage. */
  file: string;
  device?: string;
  startsAtOnce: boolean;
  repeats: boolean;
  hasControls: boolean;
}

export type Embedded =
  | { kind: 'picture'; source: PictureSource }
  | { kind: 'media'; pane: MediaPane }
  | { kind: 'button'; label: string; script: string }
  | { kind: 'foreign'; module: string; description: string };

export type Inline = (
  | { kind: 'text'; text: string; font: number }
  | { kind: 'break' }
  | { kind: 'tab' }
  /** `object` indexes the topic's objects. */
  | { kind: 'object'; object: number; side: 'inline' | 'left' | 'right' }
) & {
  /** Indexes the topic's hot spots. */
  hotSpot?: number;
};

export interface TabStop {
  positionPt: number;
  align: 'left' | 'right' | 'center';
}

export interface Borders {
  top: boolean;
  left: boolean;
  bottom: boolean;
  right: boolean;
  style: 'single' | 'thick' | 'double';
}

export interface ParagraphFormat {
  spaceAbovePt: number;
  spaceBelowPt: number;
  /** The least height of a line or, when negative, its exact height. 0 leaves it to the font. */
  lineSpacingPt: number;
  leftIndentPt: number;
  rightIndentPt: number;
  firstLineIndentPt: number;
  align: 'left' | 'right' | 'center';
  wraps: boolean;
  borders?: Borders;
  tabs: TabStop[];
}

export interface Paragraph {
  kind: 'paragraph';
  /** The topic offset of its record, by which a link finds a place inside a topic. */
  offset: number;
  format: ParagraphFormat;
  /** The font in force at its end, which gives an empty paragraph its height. */
  font: number;
  inlines: Inline[];
}

export interface TableRow {
  kind: 'row';
  offset: number;
  /** Widths and gaps are shares of the window, not points. */
  isRelative: boolean;
  minWidthPt: number;
  cells: { width: number; gap: number; paragraphs: Paragraph[] }[];
}

export type Block = Paragraph | TableRow;

export interface TopicContent {
  /** The part that stays in place while the body scrolls. */
  heading: Block[];
  body: Block[];
  hotSpots: HotSpot[];
  objects: Embedded[];
}
