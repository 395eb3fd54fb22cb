import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { resolvePath } from '../common/file-names.js';
import { fileError } from '../mci/errors.js';
import type { MciTables } from '../mci/registry.js';
import { decodeText } from '../media/text.js';

export interface UserTables extends MciTables {
  /** `[sounds]`: name → absolute path. */
  sounds: Record<string, string>;
  /** Lines that could not be used, each with its place. */
  problems: string[];
}

/** Reads `mci.ini` in the home folder. Other sections are skipped, so an old SYSTEM.INI can be copied whole. */
export function readUserTables(homeFolder: string): UserTables {
  const file = path.join(homeFolder, 'mci.ini');
  const tables: UserTables = { mci: {}, extensions: {}, sounds: {}, problems: [] };
  if (!existsSync(file)) return tables;
  let text: string;
  try {
    text = decodeText(readFileSync(file), 'windows-1252');
  } catch (error) {
    return { ...tables, problems: [fileError(file, error).message] };
  }

  let section = '';
  for (const [index, line] of text
    .split('\n')
    .map((each) => each.trim())
    .entries()) {
    if (line.startsWith('[')) section = line.toLowerCase().replace(/\s+/g, ' ');
    if (/^([[;#]|$)/.test(line) || !['[mci]', '[mci extensions]', '[sounds]'].includes(section)) continue;
    const equals = line.indexOf('=');
    const [key, value] = [line.slice(0, equals).trim(), line.slice(equals + 1).trim()];
    if (equals < 1 || value === '') tables.problems.push(`${file}:${index + 1}: "${line}" is not name=value.`);
    else if (section === '[mci]') tables.mci[key] = value;
    else if (section === '[mci extensions]') tables.extensions[key.replace(/^\./, '')] = value;
    // Windows put a description after a comma.
    else tables.sounds[key] = resolvePath(homeFolder, value.split(',')[0].trim());
  }
  return tables;
}
