import { isUtf8 } from 'node:buffer';
import { iconv, rankCodePages } from './code-page.js';

const DOS_END_OF_FILE = '\x1a';

/** Decodes from a named encoding. Node's TextDecoder takes Windows-1252 for Latin-1 in some versions. */
export function decodeAs(bytes: Uint8Array, encoding: string): string {
  return iconv().decode(Buffer.from(bytes), iconv().encodingExists(encoding) ? encoding : 'windows-1252');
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
  return rankCodePages(bytes)[0];
}

function decodeBytewise(file: Uint8Array, codePage: string | undefined): string {
  // What follows the end-of-file byte is often leftover memory, which must not sway the guess.
  const end = file.indexOf(DOS_END_OF_FILE.charCodeAt(0));
  const bytes = end < 0 ? file : file.subarray(0, end);
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return hasMark || isUtf8(bytes) ? new TextDecoder().decode(bytes) : decodeAs(bytes, codePage ?? guessCodePage(bytes));
}

/**
 * Reads a text file however it was saved: UTF-8 or UTF-16 with or without a mark, or a legacy code page.
 * Lines end in \n, and a DOS end-of-file byte ends the text.
 * @param codePage The encoding of text that is not Unicode; guessed when left out.
 */
export function decodeText(bytes: Uint8Array, codePage?: string): string {
  const utf16 = utf16Encoding(bytes);
  const text = utf16 ? decodeAs(bytes, utf16).split(DOS_END_OF_FILE, 1)[0] : decodeBytewise(bytes, codePage);
  return text.replace(/\r\n?/g, '\n');
}
