// Writes titles for tests.
import { container, join, packLz77, padded, strz, tree, u16, u32, type Bytes } from './bytes.js';
import { phraseTable } from './phrases.js';
import { encodeBlock, hashOf, type BlockSpec } from './text.js';

export interface TopicSpec {
  title?: string;
  context?: string;
  contextNumber?: number;
  keywords?: string[];
  hiddenKeywords?: string[];
  entry?: string[];
  heading?: BlockSpec[];
  body?: BlockSpec[];
  /** Context names that point at a block of the body, by its index. */
  anchors?: Record<string, number>;
}

export interface TitleSpec {
  title?: string;
  copyright?: string;
  startup?: string[];
  /** The index of the contents topic. */
  contents?: number;
  windows?: { name: string; caption?: string; place?: number[]; background?: number }[];
  /** They make one browse sequence. In Windows 3.0 their numbers start at 16. */
  topics: TopicSpec[];
  pictures?: Buffer[];
  baggage?: Record<string, Uint8Array | string>;
  /** 15 Windows 3.0, 21 Windows 3.1, 27 Viewer, 33 Windows 95. */
  minor?: number;
  isPacked?: boolean;
  phrases?: 'old' | 'mvb' | 'hall';
  codePage?: string;
  locale?: number;
}

/** What is sure to fit in a block however badly it packs. */
const PACKED_BLOCK_BYTES = 3600;

function systemFile(spec: TitleSpec, minor: number, contentsOffset: number) {
  const text = (value = '') => strz(value, spec.codePage);
  const head = join(u16(0x36c, minor, 1), u32(0), u16(spec.isPacked ? 4 : 0));
  if (minor <= 16) return join(head, text(spec.title));
  const record = (type: number, ...data: Bytes[]) => join(u16(type, join(data).length), data);
  const windows = (spec.windows ?? []).map(({ name, caption, place, background }) => {
    const validity = 2 | (caption ? 4 : 0) | (place ? 0x78 : 0) | (background === undefined ? 0 : 0x100);
    const names = [padded(u16(validity), 12), padded(text(name), 9), padded(text(caption), 51)];
    return record(6, names, u16(...(place ?? [0, 0, 0, 0]), 0), u32(background ?? 0, 0));
  });
  const startup = (spec.startup ?? []).map((script) => record(4, text(script)));
  const locale = spec.locale ? record(9, u16(0, 0, 0, 0, spec.locale)) : [];
  return join(
    head,
    record(1, text(spec.title)),
    record(2, text(spec.copyright)),
    record(3, u32(contentsOffset)),
    startup,
    windows,
    locale,
  );
}

/** The fonts of `FONTS`. */
function fontFile() {
  const fonts = [
    [0, 20, 0, u16(0), 1, 1, 0],
    [1, 32, 0, u16(0), 1, 1, 0],
    [2, 20, 0, u16(0), 255, 0, 0],
    [0, 20, 0, u16(1), 1, 1, 0],
  ];
  const faces = ['Helv', 'Symbol'].map((face) => padded(strz(face), 20));
  return join(
    u16(faces.length, fonts.length, 8, 48),
    faces,
    fonts.map((font) => padded(font, 11)),
  );
}

function keywordFiles(letter: string, lists: { keywords: string[]; offset: number }[]) {
  const offsets: number[] = [];
  const entries = [...new Set(lists.flatMap(({ keywords }) => keywords))].sort().map((keyword) => {
    const found = lists.filter(({ keywords }) => keywords.includes(keyword)).map(({ offset }) => offset);
    return join(strz(keyword), u16(found.length), u32(4 * (offsets.push(...found) - found.length)));
  });
  return { [`|${letter}WBTREE`]: tree(entries), [`|${letter}WDATA`]: u32(...offsets) };
}

export function buildTitle(spec: TitleSpec): Buffer {
  const { topics, minor = 27, isPacked, codePage } = spec;
  const isWindows30 = minor <= 16;
  const phrases = phraseTable(spec.phrases, isWindows30);
  const [dataBytes, positionsPerBlock] = isWindows30 ? [2036, 2048] : [4084, 16384];

  // A record's size does not depend on the addresses in it, so all can be placed first and filled in afterwards.
  const cursor = { block: 0, at: 0, lastBlock: 0, counter: 0 };
  const place = ({ type, formatting, text }: { type: number; formatting: Buffer; text: Buffer }) => {
    const packed = phrases.pack(text);
    const stored = packed.length < text.length ? packed : text;
    const size = 21 + formatting.length + stored.length;
    if (isPacked && cursor.at + size > PACKED_BLOCK_BYTES) Object.assign(cursor, { block: cursor.block + 1, at: 0 });
    const { block, at } = cursor;
    if (block !== cursor.lastBlock) Object.assign(cursor, { lastBlock: block, counter: 0 });
    const offset = block * 32768 + cursor.counter;
    if (type !== 2) cursor.counter += text.length;
    Object.assign(cursor, { block: block + Math.floor((at + size) / dataBytes), at: (at + size) % dataBytes });
    return { type, formatting, text, stored, size, block, offset, position: 12 + block * positionsPerBlock + at };
  };
  const header = (...strings: string[]) =>
    place({ type: 2, formatting: Buffer.alloc(28), text: join(strings.map((each) => strz(each, codePage))) });
  const blocks = (specs: BlockSpec[] = []) => specs.map((block) => place(encodeBlock(block, isWindows30, codePage)));
  const placed = topics.map((topic) => ({
    topic,
    header: header(topic.title ?? '', ...(topic.entry ?? [])),
    heading: blocks(topic.heading),
    body: blocks(topic.body ?? [topic.title || 'Text']),
  }));
  const end = header();

  placed.forEach(({ header, heading, body }, index) => {
    const link = (to: number) => (!placed[to] ? -1 : isWindows30 ? 16 + to : placed[to].header.offset);
    const regions = [heading[0]?.position ?? -1, body[0]?.position ?? -1];
    u32(0, link(index - 1), link(index + 1), index, ...regions).copy(header.formatting);
  });
  const records = [...placed.flatMap(({ header, heading, body }) => [header, ...heading, ...body]), end];
  const encoded = records.map(({ type, formatting, text, stored, size, position }, index) => {
    const next = isWindows30
      ? (records[index + 1]?.position ?? position + 4096) - position
      : (records[index + 1]?.position ?? -1);
    return join(
      u32(size, text.length, records[index - 1]?.position ?? -1, next, 21 + formatting.length),
      type,
      formatting,
      stored,
    );
  });
  const stream = Buffer.concat(encoded);
  const topicBlocks = Array.from({ length: cursor.block + 1 }, (_, block) => {
    const data = isPacked
      ? packLz77(join(encoded.filter((_, index) => records[index].block === block)))
      : stream.subarray(block * dataBytes, (block + 1) * dataBytes);
    return join(u32(-1, 12, 0), block < cursor.block ? padded(data, dataBytes) : data);
  });

  const contexts = placed.flatMap(({ topic, header, body }) => [
    ...(topic.context ? [u32(hashOf(topic.context), header.offset)] : []),
    ...Object.entries(topic.anchors ?? {}).map(([name, index]) => u32(hashOf(name), body[index].offset)),
  ]);
  const numbered = placed.flatMap(({ topic, header }) =>
    topic.contextNumber ? u32(topic.contextNumber, header.offset) : [],
  );
  const keywords = (field: 'keywords' | 'hiddenKeywords') =>
    placed.map(({ topic, header }) => ({
      keywords: topic[field] ?? [],
      offset: isWindows30 ? header.position : header.offset,
    }));
  const contents = placed[spec.contents ?? 0].header;
  const positions = placed.map(({ header }) => header.position);
  return container({
    '|SYSTEM': systemFile(spec, minor, contents.offset),
    '|TOPIC': Buffer.concat(topicBlocks),
    '|FONT': fontFile(),
    '|CTXOMAP': join(u16(numbered.length), numbered),
    ...(isWindows30
      ? { '|TOMAP': join(padded(u32(contents.position), 64), u32(...positions)) }
      : { '|CONTEXT': tree(contexts) }),
    ...keywordFiles('K', keywords('keywords')),
    ...keywordFiles('A', keywords('hiddenKeywords')),
    ...phrases.files,
    ...Object.fromEntries((spec.pictures ?? []).map((bytes, index) => [`${isWindows30 ? '' : '|'}bm${index}`, bytes])),
    ...Object.fromEntries(Object.entries(spec.baggage ?? {}).map(([name, content]) => [name, Buffer.from(content)])),
  });
}
