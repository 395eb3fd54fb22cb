import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../testing/engine.js';
import { writeAtomically } from './atomic-file.js';

const writeNew = (file: string) => writeAtomically(file, (handle) => handle.writeFile('new'));

test('a write clears away abandoned drafts, and no other', async () => {
  const endedPid = spawnSync(process.execPath, ['--version']).pid;
  const [abandoned, fresh, running] = [endedPid, endedPid, process.pid].map(
    (pid, index) => `.canyon-${pid}-00000000000${index}.part`,
  );
  const folder = tempFolder({ [abandoned]: '', [fresh]: '', [running]: '', 'film.part': '' });
  for (const name of [abandoned, running, 'film.part']) fs.utimesSync(path.join(folder, name), 0, 0);
  await writeNew(path.join(folder, 'a'));
  expect(fs.readdirSync(folder).sort()).toEqual([fresh, running, 'a', 'film.part'].sort());
});

test('a missing folder is named as the cause', async () => {
  await expect(writeNew(path.join(tempFolder(), 'none', 'a'))).rejects.toThrow(/none.a": there is no such folder\.$/);
});

// Nothing is read-only to root.
test.skipIf(process.getuid?.() === 0)('a read-only file is not replaced', async () => {
  const file = path.join(tempFolder({ a: 'old' }), 'a');
  fs.chmodSync(file, 0o444);
  await expect(writeNew(file)).rejects.toThrow(/read-only/);
  expect(fs.readFileSync(file, 'utf8')).toBe('old');
});
