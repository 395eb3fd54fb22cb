import { MAX_TREE_ENTRIES, walkTree, type Container } from './container.js';
import { checkLimit, type Reader } from './reader.js';

/** The hash by which a title knows a context name. Letter case makes no difference to it. */
export function contextHash(name: Uint8Array): number {
  if (name.length === 0) return 1;
  return name.reduce((hash, byte) => (Math.imul(hash, 43) + hashValue(byte)) >>> 0, 0);
}

const ODD_HASH_VALUES: Record<number, number> = { 0x30: 10, 0x21: 11, 0xb4: 11, 0x2e: 12, 0x5f: 13 };

function hashValue(byte: number): number {
  return ODD_HASH_VALUES[byte] ?? (byte >= 0x5b && byte <= 0x7f ? byte - 0x50 : ((byte - 0x30) << 24) >> 24);
}

/** Topic offsets by context hash. */
export function readContexts(container: Container): Map<number, number> {
  const contexts = new Map<number, number>();
  const tree = container.read('|CONTEXT');
  if (tree) walkTree(tree, (page) => contexts.set(page.u32(), page.s32()));
  return contexts;
}

/** The topic offset that a program's context number stands for. */
export function findContextNumber(container: Container, number: number): number | undefined {
  const map = container.read('|CTXOMAP');
  for (let left = map?.left ? map.u16() : 0; map && left > 0; left--) {
    const [key, offset] = [map.s32(), map.s32()];
    if (key === (number | 0)) return offset;
  }
  return undefined;
}

/** The position of a Windows 3.0 topic, by its number. */
export function findTopicNumber(container: Container, number: number): number | undefined {
  const map = container.read('|TOMAP');
  return map && number >= 0 && number * 4 + 4 <= map.left ? map.seek(number * 4).s32() : undefined;
}

export interface Keyword {
  keyword: string;
  offsets: number[];
}

/** K is the index that readers see. A holds the author's hidden keywords. */
export type KeywordIndex = 'K' | 'A';

export function readKeywords(container: Container, index: KeywordIndex, decode: (bytes: Buffer) => string): Keyword[] {
  const tree = container.read(`|${index}WBTREE`);
  const data = container.read(`|${index}WDATA`);
  const keywords: Keyword[] = [];
  let total = 0;
  const readEntry = (page: Reader, offsets: Reader): void => {
    const keyword = decode(page.strz());
    const length = page.u16();
    checkLimit((total += length), MAX_TREE_ENTRIES, 'topics listed under keywords');
    offsets.seek(page.s32());
    keywords.push({ keyword, offsets: Array.from({ length }, () => offsets.s32()) });
  };
  if (tree && data) walkTree(tree, (page) => readEntry(page, data));
  return keywords;
}
