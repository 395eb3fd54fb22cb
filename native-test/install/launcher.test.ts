import path from 'node:path';
import { expect, test } from 'vitest';
import {
  isolatedEnvironment,
  projectRoot,
  runCanyon,
  runProgram,
  temporaryFolder,
  writeTone,
} from '../support/index.js';

test('with no display, the app says so and points to canyon run', async () => {
  const { status, stderr } = await runCanyon(['song.mp3']);
  expect(status).toBe(1);
  expect(stderr).toMatch(/no display[^]*canyon run/);
});

test('npm start finds a file beside the caller, not beside the project', async () => {
  const cwd = temporaryFolder();
  writeTone(path.join(cwd, 'a tone.wav'), { durationMs: 250 });
  const start = ['scripts/start.mjs', 'info', '--json', 'a tone.wav'];
  const env = isolatedEnvironment({ INIT_CWD: cwd });
  const { stdout, stderr } = await runProgram(process.execPath, start, { cwd: projectRoot, env });
  expect(stdout, stderr).toContain('"durationMs":250');
});
