// Turns what a playlist file says into a path, and back.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

/** Two letters at least, since `C:` is a drive. */
const ADDRESS = /^[a-z][a-z\d+.-]+:\/\//i;
const DRIVE = /^[a-z]:\//i;
/** How many of a moved file's own folders are looked for beside the playlist. */
const MAX_MOVED_DEPTH = 4;

/** Whether a location is somewhere on a network. Canyon lists those, and never opens them. */
export function isAddress(location: string): boolean {
  return ADDRESS.test(location);
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A path from another machine: its files have most likely travelled with the playlist. */
function findMoved(slashed: string, folder: string): string {
  const parts = slashed.split('/').slice(1).slice(-MAX_MOVED_DEPTH);
  const candidates = parts.map((_, index) => path.join(folder, ...parts.slice(index)));
  return candidates.find(existsSync) ?? candidates[candidates.length - 1];
}

function locateFileAddress(address: string, folder: string): string {
  const [, host = '', rest] = /^file:(?:\/\/([^/]*))?(.*)$/is.exec(address.replaceAll('\\', '/')) ?? [];
  if (/^[a-z]:$/i.test(host)) return locatePath(host + percentDecoded(rest), folder);
  if (host !== '' && host.toLowerCase() !== 'localhost') return locatePath(`//${host}${percentDecoded(rest)}`, folder);
  return locatePath(percentDecoded(rest).replace(/^\/(?=[a-z]:\/)/i, ''), folder);
}

function locatePath(written: string, folder: string): string {
  const slashed = written.replaceAll('\\', '/');
  // Windows would connect to a share just to look for the file, so only the playlist's own share counts as local.
  const isShare = slashed.startsWith('//') || slashed.startsWith('/??/');
  if (isShare && path.parse(path.resolve(slashed)).root !== path.parse(folder).root) return `smb:${slashed}`;
  if (isShare && process.platform !== 'win32' && written.startsWith('\\')) return `smb:${slashed}`;
  if (DRIVE.test(slashed) && process.platform !== 'win32') return findMoved(slashed, folder);

  // Most entries have one reading, and then the disk is not asked.
  const readings = [...new Set([slashed, written, percentDecoded(slashed)])]
    .filter((reading) => reading === slashed || !/^[\\/]{2}/.test(reading))
    .map((reading) => path.resolve(folder, reading));
  return (readings.length > 1 && readings.find(existsSync)) || readings[0];
}

/** An entry as an absolute path, or as the address that it is. Letter case is put right when the file is opened. */
export function locate(written: string, folder: string): string {
  if (/^file:/i.test(written)) return locateFileAddress(written, folder);
  return isAddress(written) ? written : locatePath(written, folder);
}

/** How to write a location in a playlist: relative where it lies under the playlist, so that they can move together. */
export function writtenForm(location: string, folder: string): string {
  if (isAddress(location)) return location.replace(/[\r\n]/g, encodeURIComponent);
  const relative = path.relative(folder, location);
  const isInside = !path.isAbsolute(relative) && relative.split(path.sep)[0] !== '..';
  const plain = isInside ? relative : location;
  // A line cannot hold these, and readers trim blanks.
  if (/\p{Cc}|^\s|\s$/u.test(plain)) return pathToFileURL(location).href;
  return /^(#|"|\[|file:)/i.test(plain) ? `.${path.sep}${plain}` : plain;
}
