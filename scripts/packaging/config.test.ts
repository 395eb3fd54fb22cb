import { getConfig } from 'app-builder-lib/out/util/config/config.js';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { STANDARD_TABLES } from '../../main/mci/registry.js';
import { root } from '../runtime/project.mjs';

const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');

test.each(['mac', 'win'])('the %s package is associated with exactly what Canyon opens', async (platform) => {
  const config = await getConfig(root, null, null);
  const associated = config[platform].fileAssociations.flatMap(({ ext }) => ext);
  const opened = [...Object.keys(STANDARD_TABLES.extensions), 'mci', 'mvb', 'hlp', 'm3u', 'm3u8', 'pls'];
  expect(associated.sort()).toEqual(opened.sort());
});

test('every launcher sends the same words to the command line', () => {
  const words = (file, list) => list.exec(read(file))![1].match(/[\w-]+/g);
  const expected = words('bin/canyon.mjs', /COMMAND_LINE_WORDS = \[(.*)\]/);
  expect(expected).toContain('run');
  expect(words('scripts/packaging/resources/canyon', /case \$1 in\s+(.*)\)/)).toEqual(expected);
  expect(words('scripts/packaging/resources/canyon.cmd', /for %%w in \((.*?)\)/)).toEqual(expected);
});

test('the lock file names no registry', () => {
  expect(read('package-lock.json')).not.toContain('"resolved"');
});
