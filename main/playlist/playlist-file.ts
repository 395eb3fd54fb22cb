// M3U, M3U8 and PLS.
import path from 'node:path';
import { extensionOf } from '../common/file-names.js';
import { MciError } from '../mci/errors.js';
import { writeAtomically } from '../media/atomic-file.js';
import { LocalFile } from '../media/local-file.js';
import { decodeText } from '../media/text.js';
import { Locator, writtenForm } from './locations.js';
import { assertRoomFor, type Item } from './playlist.js';

export const PLAYLIST_EXTENSIONS = ['m3u', 'm3u8', 'pls'];
export const MAX_PLAYLIST_BYTES = 128 * 2 ** 20;
export const MAX_LINE_CHARACTERS = 32_768;
const MAX_LENGTH_SECONDS = 1e9;

function lengthMsOf(secondsText: string | undefined): number | undefined {
  const seconds = parseFloat(secondsText ?? '');
  return seconds > 0 && seconds < MAX_LENGTH_SECONDS ? Math.round(seconds * 1000) : undefined;
}

const unquoted = (text: string): string => text.replace(/^"(.+)"$/s, '$1');

/** `#EXTINF:seconds name="value",title`. A comma inside quotes does not start the title. */
function readInfo(line: string): Omit<Item, 'location'> {
  const body = line.slice('#EXTINF:'.length);
  const comma = body.replace(/="[^"]*"/g, (value) => ' '.repeat(value.length)).indexOf(',');
  return { lengthMs: lengthMsOf(body), title: (comma >= 0 && body.slice(comma + 1).trim()) || undefined };
}

function parseM3u(lines: string[]): Item[] {
  const items: Item[] = [];
  let info = {};
  for (const line of lines) {
    if (/^#EXTINF:/i.test(line)) info = readInfo(line);
    if (line === '' || line.startsWith('#')) continue;
    items.push({ location: unquoted(line), ...info });
    info = {};
  }
  return items;
}

/** NumberOfEntries is often wrong, so the numbered keys alone count. */
function parsePls(lines: string[]): Item[] {
  const byNumber = new Map<number, Record<string, string>>();
  for (const line of lines) {
    const [, key, number, value] = /^(file|title|length)(\d{1,9})\s*=(.*)$/is.exec(line) ?? [];
    if (key) byNumber.set(Number(number), { ...byNumber.get(Number(number)), [key.toLowerCase()]: value.trim() });
  }
  return [...byNumber]
    .sort(([a], [b]) => a - b)
    .filter(([, { file }]) => file)
    .map(([, { file, title, length }]) => ({
      location: unquoted(file),
      title: title || undefined,
      lengthMs: lengthMsOf(length),
    }));
}

/** Tells the two formats apart by content. Relative entries start at the folder of `file`. */
export function parsePlaylist(bytes: Uint8Array, file: string): Item[] {
  const lines = decodeText(bytes)
    .split('\n')
    .map((line) => line.trim());
  const faulty = lines.findIndex((line) => line.length > MAX_LINE_CHARACTERS || line.includes('\0'));
  if (faulty >= 0) {
    const cause = lines[faulty].includes('\0') ? 'is not text' : `is over ${MAX_LINE_CHARACTERS} characters long`;
    throw new MciError('INVALID_FILE', `"${file}" is not a playlist: line ${faulty + 1} ${cause}.`);
  }
  const firstSign = lines.find((line) => /^(#EXTM3U|\[playlist\]$|file\d+\s*=)/i.test(line));
  const isPls = firstSign !== undefined && !firstSign.startsWith('#');
  const items = isPls ? parsePls(lines) : parseM3u(lines);
  assertRoomFor(items.length);
  const locator = new Locator(path.dirname(file));
  for (const item of items) item.location = locator.locate(item.location);
  return items;
}

export function readPlaylist(file: string): Item[] {
  return LocalFile.with(file, (opened) => {
    if (opened.sizeBytes > MAX_PLAYLIST_BYTES) {
      throw new MciError(
        'OUT_OF_MEMORY',
        `"${file}" is over ${MAX_PLAYLIST_BYTES / 2 ** 20} MB, the limit for a playlist.`,
      );
    }
    return parsePlaylist(opened.read(0, opened.sizeBytes), file);
  });
}

function headOf(file: string): string {
  const bytes = LocalFile.with(file, (opened) => opened.read(0, 256));
  return decodeText(bytes, 'windows-1252');
}

/** Whether a file of any name starts as a playlist does. */
export function startsLikePlaylist(file: string): boolean {
  return /^\s*(#EXTM3U|\[playlist\])/i.test(headOf(file));
}

export function startsLikeText(file: string): boolean {
  return !headOf(file).includes('\0');
}

/** PLS for a `.pls` file, and otherwise extended M3U. */
function formatPlaylist(items: readonly Item[], file: string): string {
  const folder = path.dirname(file);
  const fields = items.map(({ location, title, artist, lengthMs }) => ({
    written: writtenForm(location, folder),
    title: (title && artist ? `${artist} - ${title}` : (title ?? '')).replace(/\p{Cc}+/gu, ' '),
    seconds: lengthMs === undefined ? -1 : Math.round(lengthMs / 1000),
  }));
  if (extensionOf(file) === 'pls') {
    const entries = fields.map(({ written, title, seconds }, index) => {
      const number = index + 1;
      return `File${number}=${written}\n${title && `Title${number}=${title}\n`}Length${number}=${seconds}\n`;
    });
    return `[playlist]\n${entries.join('')}NumberOfEntries=${items.length}\nVersion=2\n`;
  }
  const entries = fields.map(({ written, title, seconds }) =>
    title || seconds >= 0 ? `#EXTINF:${seconds},${title}\n${written}\n` : `${written}\n`,
  );
  return `#EXTM3U\n${entries.join('')}`;
}

export function writePlaylist(items: readonly Item[], file: string): Promise<void> {
  return writeAtomically(file, (handle) => handle.writeFile(formatPlaylist(items, file)));
}
