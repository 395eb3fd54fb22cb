import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const DOS_END_OF_FILE = '\x1a';

/** Decodes from a named encoding. Node's TextDecoder takes Windows-1252 for Latin-1 in some versions. */
export function decodeAs(bytes: Uint8Array, encoding: string): string {
  // Loaded on first use: most text is UTF-8, and the tables would slow every start.
  const iconv = require('iconv-lite') as typeof import('iconv-lite');
  return iconv.decode(Buffer.from(bytes), iconv.encodingExists(encoding) ? encoding : 'windows-1252');
}

/** UTF-16 by its byte-order mark or, without one, by the zero half of its ASCII characters. */
export function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] > 0) return 'utf-16be';
  return undefined;
}

/** Names the code page of text that is not Unicode. */
export function guessCodePage(bytes: Uint8Array): string {
  const chardet = require('chardet') as typeof import('chardet');
  return chardet.detect(bytes) ?? 'windows-1252';
}

/**
 * Reads a text file however it was saved: UTF-8 or UTF-16 with or without a mark, or a legacy code page.
 * Lines end in \n, and a DOS end-of-file byte ends the text.
 * @param codePage The encoding of text that is not Unicode; guessed when left out.
 */
export function decodeText(bytes: Uint8Array, codePage?: string): string {
  let text: string;
  const utf16 = utf16Encoding(bytes);
  try {
    text = utf16 ? decodeAs(bytes, utf16) : new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    text = decodeAs(bytes, codePage ?? guessCodePage(bytes));
  }
  return text.split(DOS_END_OF_FILE, 1)[0].replace(/\r\n?/g, '\n');
}
