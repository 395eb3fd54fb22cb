// Titles written by Halibut, a compiler that owes nothing to Canyon's own test writer.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { plainText } from '../../main/viewer/session/lists.js';
import { Title } from '../../main/viewer/title/title.js';
import { cleanUp, outputOf, pitchHz, projectRoot, readSound, runCanyon } from '../support/index.js';
import { soundingMs, temporaryFolder, writeTone } from '../support/index.js';

const CHAPTERS = 120;
const folder = temporaryFolder();
const file = path.join(folder, 'walks.hlp');
const numbers = Array.from({ length: CHAPTERS }, (_, index) => index + 1);
const prose = (number: number) => `Mile ${number} passes the café. `.repeat(1 + (number % 9) * 12).trim();

beforeAll(async () => {
  const chapters = numbers.map((number) => {
    const next = (number % CHAPTERS) + 1;
    const head = `\\C{c${number}} Walk ${number}\n\n\\cfg{winhelp-topic}{walk_${number}}`;
    return `${head}\n\n${prose(number)}\n\n\\b Take \\e{water}\\I{key ${number}} to \\k{c${next}}.\n`;
  });
  const source = ['\\cfg{input-charset}{UTF-8}', '\\title Canyon Walks', ...chapters].join('\n\n');
  fs.writeFileSync(path.join(folder, 'walks.but'), source);
  await outputOf('halibut', ['--winhelp=walks.hlp', 'walks.but'], { cwd: folder });
});
afterAll(cleanUp);

test('every topic has its text, its link, its keyword and its place in the sequence', () => {
  const title = Title.open(file);
  onTestFinished(() => title.close());
  for (const topic of numbers) {
    const next = (topic % CHAPTERS) + 1;
    const content = title.content(topic);
    expect(plainText(content)).toBe(`Chapter ${topic}: Walk ${topic} ${prose(topic)} • Take water to chapter ${next}.`);
    expect(content.hotSpots.map((link) => link.kind === 'jump' && title.find(link.address))).toEqual([{ topic: next }]);
    expect(title.find({ by: 'context', value: `WALK_${topic}` })).toEqual({ topic });
    expect(title.find({ by: 'keyword', value: `key ${topic}` })).toEqual({ topic });
    expect(title.neighboursOf(topic).previous).toEqual({ topic: topic - 1 });
  }
});

test('canyon info gives the title and the number of topics', async () => {
  const run = await runCanyon(['info', '--json', file]);
  expect(run.json()).toMatchObject([{ driver: 'viewer', title: 'Canyon Walks', topics: CHAPTERS + 1 }]);
});

test('a script mixes Viewer commands, a routine and MCI strings', async () => {
  const home = temporaryFolder();
  fs.cpSync(path.join(projectRoot, 'assets', 'plugins'), path.join(home, 'plugins'), { recursive: true });
  writeTone(path.join(folder, 'bell.wav'), { hz: 700, durationMs: 250 });
  const script = [
    'RegisterRoutine("citation", "Cite", "S=USU")',
    'open bell.wav alias bell',
    'JumpID("walks.hlp", "walk_7"); Next(); Cite(hwndContext, qchPath, qError)',
    'IfThen(FileExist("bell.wav"), `mciSendString("play bell wait"); sndPlaySound("BELL", 0)\')',
    'Exit(); Cite(hwndContext, qchPath, qError)',
  ];
  fs.writeFileSync(path.join(folder, 'tour.mci'), script.join('\n'));
  const options = { cwd: folder, env: { CANYON_HOME: home } };
  const run = await runCanyon(['run', '--json', '--keep-going', '--render', 'out.wav', 'tour.mci'], options);
  expect(run.json()).toMatchObject([
    { code: 0 },
    { code: 0 },
    { result: '"Chapter 8: Walk 8", topic 8 of walks.hlp' },
    { code: 0 },
    { name: 'MCIERR_DRIVER', message: 'Cite: Open a title first.' },
  ]);
  const heard = readSound(path.join(folder, 'out.wav'));
  expect([pitchHz(heard), soundingMs(heard)]).toEqual([expect.closeTo(700, -1), expect.closeTo(500, 0)]);
});
