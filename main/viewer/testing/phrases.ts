import { join, packLz77, u16, u32, type Bytes } from './bytes.js';

const PHRASES = ['the', 'topic', 'canyon'].map((phrase) => Buffer.from(phrase));
const TEXT = join(PHRASES);

function replacing(codeOf: (phrase: number) => Bytes, literal: (byte: number) => Bytes) {
  return (text: Buffer) => {
    const packed: Bytes[] = [];
    for (let at = 0; at < text.length;) {
      const found = PHRASES.findIndex((phrase) => phrase.equals(text.subarray(at, at + phrase.length)));
      packed.push(found < 0 ? literal(text[at]) : codeOf(found));
      at += PHRASES[found]?.length ?? 1;
    }
    return join(packed);
  };
}

/** The files of a small phrase table, and the function that packs text with it. */
export function phraseTable(kind: 'old' | 'mvb' | 'hall' | undefined, isWindows30: boolean) {
  if (!kind) return { files: {}, pack: (text: Buffer) => text };
  if (kind === 'hall') {
    // With no low bits, a length is that many bits: ones, and then a zero.
    const bits = PHRASES.map(({ length }) => '1'.repeat(length - 1) + '0').join('');
    const image = packLz77(TEXT);
    const index = join(
      u32(1, PHRASES.length, 0, TEXT.length, image.length, 0, 0, parseInt([...bits].reverse().join(''), 2)),
    );
    const literal = (byte: number) => (byte === 0 ? 0x0f : byte === 0x20 ? 0x07 : [0x03, byte]);
    return { files: { '|PhrIndex': index, '|PhrImage': image }, pack: replacing((phrase) => phrase << 1, literal) };
  }
  const offsets = u16(...[0, 1, 2, 3].map((count) => 8 + join(PHRASES.slice(0, count)).length));
  const counts = u16(PHRASES.length, 0x100);
  const header =
    kind === 'mvb' ? join(u16(0x800), counts, u32(TEXT.length), Buffer.alloc(30)) : join(counts, u32(TEXT.length));
  const file = isWindows30 ? join(counts, offsets, TEXT) : join(header, offsets, packLz77(TEXT));
  return {
    files: { '|Phrases': file },
    pack: replacing(
      (phrase) => [1, phrase << 1],
      (byte) => byte,
    ),
  };
}
