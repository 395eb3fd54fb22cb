// A title that uses everything a title can, and the plug-in that it registers.
import fs from 'node:fs';
import path from 'node:path';
import { midiFile, note } from '../../main/media/midi/testing/build-midi.js';
import { writeNamedClip } from '../../main/media/movie/testing/clips.js';
import { sineWave } from '../../main/testing/waves.js';
import { picture } from '../../main/viewer/testing/pictures.js';
import { command, embedded, font, FONTS, jump, jumpToWindow } from '../../main/viewer/testing/text.js';
import { pictureNumber, popup, TAB } from '../../main/viewer/testing/text.js';
import { buildTitle, type TopicSpec } from '../../main/viewer/testing/title-writer.js';

export const PITCHES_HZ = { echo: 660, wren: 880, song: 440 };
export const NOTES_BACKGROUND = 0x402010;

const PROBE = `
import fs from 'node:fs';
const log = (entry) => fs.appendFileSync(new URL('calls.jsonl', import.meta.url), JSON.stringify(entry) + '\\n');

export async function Probe(hwndApp, hwndContext, qchPath, lTopicNo, hfs, coForeground, coBackground, qError) {
  const windows = [(await this.getWindow(hwndApp)).name, (await this.getWindow(hwndContext)).name];
  const baggage = Buffer.from(await hfs.read('NOTE.TXT')).toString();
  log({ windows, qchPath, lTopicNo, baggage, coForeground, coBackground, qError });
  Object.assign(qError, { fwFlags: 7, wError: 5, rgchError: 'The trail is <b>closed</b>.' });
}
export const Log = (text) => log(text);
export const Fail = (flags, error, qError) => void Object.assign(qError, { fwFlags: flags, wError: error });
export async function Project(hwndContext) {
  await this.sendString('open clip.avi alias slide style child parent ' + hwndContext);
  await this.sendString('window slide state show');
  await this.sendString('seek slide to 7 wait');
}
`;

const VARIABLES = 'hwndApp, hwndContext, qchPath, lTopicNo, hfs, coForeground, coBackground, qError';
const probe = command('Ask the ranger', `Probe(${VARIABLES}); Log("after")`);
const pane = (description: string) => embedded(`MVMCI2, ViewerMCI, ${description}`);
const topic = (title: string, body: TopicSpec['body'], more: TopicSpec = {}): TopicSpec => ({
  title,
  context: title.toLowerCase(),
  heading: [font(FONTS.heading, title)],
  body,
  ...more,
});

const STRATA = [0xe9c9a0, 0xd98e4f, 0xb5532a, 0x7d3620, 0x2f7fa8];
const map = picture({
  width: 320,
  height: 150,
  colourAt: (x, y) => STRATA[Math.max(0, Math.min(4, Math.floor((y + 8 * Math.sin(x / 25)) / 30)))],
  regions: [
    { code: 0xe7, box: [0, 120, 320, 30], target: 'river' },
    { code: 0xe6, box: [0, 0, 320, 30], target: 'rim' },
  ],
});

const TOPICS = [
  topic('Contents', [
    ['A walk from the ', popup('rim', 'rim'), ' down to the ', jump('river', 'river'), '.'],
    pictureNumber(0),
    ...[
      jumpToWindow('Field notes', 'notes', 0),
      jump('Birds', 'birds'),
      jump('Film', 'film'),
      command('Shout', 'sndPlaySound("!echo.wav", 1)'),
    ].map((link) => ({ text: [font(FONTS.symbol, '·'), TAB, link], left: 24, firstLine: -24, above: 6 })),
  ]),
  topic(
    'River',
    [
      probe,
      command('Check the raft', 'Fail(6, 3, qError)'),
      command('Slide', 'Project(hwndContext)'),
      command('Lights', 'mciSendString("close slide")'),
    ],
    {
      keywords: ['rapids', 'water'],
    },
  ),
  topic('Notes', [probe], { keywords: ['water'] }),
  topic('Birds', [
    { widths: [140, 480], cells: ['Wren', pane('!wren.wav')] },
    { widths: [140, 480], cells: ['Song', pane('[device Sequencer]!song.mid')] },
    { widths: [140, 480], cells: ['Condor', pane('condor.wav')] },
  ]),
  topic('Film', [pane('[stdcontrol]clip.avi'), pane('[autostart]!reel.avi')]),
  { title: 'Rim', context: 'rim', body: [['The edge of the plateau, high over the ', jump('water', 'river'), '.']] },
];

/** Returns the title's file. */
export function writeFieldGuide(folder: string, home: string): string {
  fs.mkdirSync(path.join(home, 'plugins'), { recursive: true });
  fs.writeFileSync(path.join(home, 'plugins', 'ranger.mjs'), PROBE);
  fs.renameSync(writeNamedClip(folder, 'video-1.avi'), path.join(folder, 'clip.avi'));
  const formats = { Probe: 'UUSUUUUU', Log: 'S', Fail: 'uuU', Project: 'U' };
  const title = buildTitle({
    title: 'Field Guide',
    isPacked: true,
    phrases: 'mvb',
    startup: [
      ...Object.entries(formats).map(([name, format]) => `RegisterRoutine("RANGER.DLL", "${name}", "${format}")`),
      'CreateButton("birds", "Bi&rds", `JumpID("", "birds")\')',
      'InsertMenu("go", "&Go", 0); AppendItem("go", "film", "The film", `JumpID("", "film")\')',
    ],
    windows: [{ name: 'notes', caption: 'Field notes', place: [640, 100, 360, 500], background: NOTES_BACKGROUND }],
    topics: TOPICS,
    pictures: [map],
    baggage: {
      'note.txt': 'Carry water.',
      'echo.wav': sineWave({ ms: 400, hz: PITCHES_HZ.echo }),
      'wren.wav': sineWave({ ms: 400, hz: PITCHES_HZ.wren }),
      // An ocarina's A, which is nearly a sine.
      'song.mid': midiFile([[[0, 0xc0, 79], ...note(0, 69, 600)]]),
      'reel.avi': fs.readFileSync(path.join(folder, 'clip.avi')),
    },
  });
  const file = path.join(folder, 'guide.mvb');
  fs.writeFileSync(file, title);
  return file;
}
