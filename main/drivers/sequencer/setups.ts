// The MIDI Mapper's setups: the built-in ones, and the user's.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { MciError } from '../../mci/errors.js';
import { LocalFile } from '../../media/local-file.js';
import { decodeText } from '../../media/text.js';
import { parseSetups, readSetups, type Setup } from './setup-file.js';

const MAX_SETUP_FILE_BYTES = 2 ** 20;

const BUILT_IN_SETUPS = readSetups({
  setups: {
    'General MIDI': { channels: { '1-16': {} } },
    Extended: { channels: { '1-10': {} } },
    'Base-level': {
      channels: { '13-15': {}, '16': { to: 10 } },
    },
  },
});

export const DEFAULT_SETUP: Setup = BUILT_IN_SETUPS[0];

const isNamed = (setup: Setup, name: string): boolean => setup.name.toLowerCase() === name.toLowerCase();

/** The default comes first. */
export function listSetups(homeFolder: string): Setup[] {
  return [...BUILT_IN_SETUPS, ...userSetups(homeFolder)];
}

export function findSetup(homeFolder: string, name: string): Setup {
  const isWanted = (setup: Setup): boolean => isNamed(setup, name);
  const setup = BUILT_IN_SETUPS.find(isWanted) ?? userSetups(homeFolder).find(isWanted);
  if (setup) return setup;
  const names = listSetups(homeFolder).map((known) => known.name);
  throw new MciError('OUTOFRANGE', `The MIDI Mapper has no setup "${name}". It has: ${names.join(', ')}.`);
}

function userSetups(homeFolder: string): Setup[] {
  const file = path.join(homeFolder, 'midi-mapper.json');
  if (!existsSync(file)) return [];
  const bytes = LocalFile.with(file, (opened) => opened.read(0, MAX_SETUP_FILE_BYTES + 1));
  try {
    if (bytes.length > MAX_SETUP_FILE_BYTES) throw new Error(`it is over the limit of ${MAX_SETUP_FILE_BYTES} bytes`);
    const setups = parseSetups(decodeText(bytes));
    const taken = setups.find(({ name }) => BUILT_IN_SETUPS.some((setup) => isNamed(setup, name)));
    if (taken) throw new Error(`"${taken.name}" is the name of a built-in setup`);
    return setups;
  } catch (error) {
    throw new MciError('INVALID_FILE', `"${file}" cannot be used: ${(error as Error).message}.`);
  }
}
