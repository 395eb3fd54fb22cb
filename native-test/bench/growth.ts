// Time and memory at a usual size and at a much larger one.
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { denseSong } from '../../main/media/midi/testing/build-midi.js';
import { canyonCommand } from '../support/canyon.js';
import { start } from '../support/processes.js';
import { toneFile } from './fixtures.js';
import type { Bench } from './harness/bench.js';
import { atMostTimes, formatValue, type Benchmark, type Row } from './harness/benchmark.js';
import { inTurns, median, timeMs } from './harness/timing.js';
import { peakMemoryMb } from '../support/usage.js';

/** What a streamed file may add, whatever its size. */
const STREAMING_MB = 30;
/** What a note, a playlist entry or a frame's place in the index may add, since those are held in memory. */
const MB_PER_ITEM = 1 / 1024;
const DENSE_NOTES_PER_SECOND = 128;
const MOVIE_FPS = 25;
const WATCH_APP_MS = 3000;

interface Cost {
  ms: number;
  mb: number;
}

interface Job {
  name: string;
  work: string;
  usualSize: number;
  sizeUnit: string;
  method: string;
  /** The memory that each further unit of size needs. Left out, the input is streamed. */
  mbPerUnit?: number;
  measure(bench: Bench, size: number): Promise<Cost>;
}

async function costOfScript(bench: Bench, lines: string[]): Promise<Cost> {
  const script = bench.write('job.mci', lines.join('\n'));
  const startMs = performance.now();
  const child = start(process.execPath, [canyonCommand, 'run', '--render', 'out.wav', script], {
    env: bench.env,
    cwd: bench.folder,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const errors = text(child.stderr!);
  const mb = await peakMemoryMb(child.pid!, once(child, 'exit'));
  const ms = performance.now() - startMs;
  if (child.exitCode !== 0) throw new Error(`canyon run failed:\n${await errors}`);
  return { ms, mb };
}

/** The time until the player sounds, and its peak memory while it then fills its window. */
async function costOfLaunch(bench: Bench, file: string): Promise<Cost> {
  const recording = await bench.speakers.record();
  const startMs = performance.now();
  const canyon = await bench.openCanyon(file);
  const ms = (await recording.waitForSound()) - startMs;
  const watched = bench.screen.waitForContent().then(() => sleep(WATCH_APP_MS));
  const mb = await peakMemoryMb(canyon.pid, watched);
  await canyon.close();
  await Promise.all([recording.stop(), bench.screen.waitUntilBlank()]);
  return { ms, mb };
}

function memoryRow(work: string, largeMb: number, peer: { name: string; value: number }, allowedMb: number): Row {
  const addedMb = largeMb - peer.value;
  const target = { text: `adds under ${formatValue(allowedMb, 'MB')}`, isMet: addedMb < allowedMb };
  return { work, unit: 'MB', canyon: largeMb, peer, target };
}

const playLastSeconds = (file: string, minutes: number): string[] => [
  `open "${file}" alias it`,
  'set it time format ms',
  `play it from ${minutes * 60_000 - 3000} wait`,
];

const JOBS: Job[] = [
  {
    name: 'wave',
    work: 'WAV',
    usualSize: 4,
    sizeUnit: 'minutes',
    method: '`canyon run --render` plays the whole file.',
    measure: async (bench, minutes) =>
      costOfScript(bench, [`play "${await toneFile(bench, `${minutes}.wav`, minutes * 60)}" wait`]),
  },
  {
    name: 'movie',
    work: 'Movie',
    usualSize: 10,
    sizeUnit: 'minutes',
    method:
      '`canyon run --render` opens 640×360 H.264 with sound, plays the last 3 s and captures the last frame. ' +
      'Each further frame may add 1 KB, for the index.',
    mbPerUnit: 60 * MOVIE_FPS * MB_PER_ITEM,
    async measure(bench, minutes) {
      const sources = [`testsrc2=s=640x360:r=${MOVIE_FPS}`, 'sine'].flatMap((source) => ['-f', 'lavfi', '-i', source]);
      const part = await bench.encode(
        `part-${minutes}.mp4`,
        ...sources,
        '-t',
        '10',
        '-preset',
        'veryfast',
        '-crf',
        '35',
      );
      const loop = ['-stream_loop', '-1', '-i', part, '-c', 'copy', '-t', String(minutes * 60)];
      const movie = await bench.encode(`${minutes}.mp4`, ...loop);
      return costOfScript(bench, [...playLastSeconds(movie, minutes), `capture it as last-${minutes}.png`]);
    },
  },
  {
    name: 'midi',
    work: 'MIDI song',
    usualSize: 3,
    sizeUnit: 'minutes',
    method: '`canyon run --render` opens the dense song and plays its last 3 s. Each further note may add 1 KB.',
    mbPerUnit: 60 * DENSE_NOTES_PER_SECOND * MB_PER_ITEM,
    measure: (bench, minutes) =>
      costOfScript(bench, playLastSeconds(bench.write(`${minutes}.mid`, denseSong(minutes * 60)), minutes)),
  },
  {
    name: 'script',
    work: 'Script',
    usualSize: 20_000,
    sizeUnit: 'lines',
    method: '`canyon run --render` on lines that seek and ask in turn.',
    async measure(bench, lineCount) {
      const file = await toneFile(bench, `${lineCount}.wav`, 1);
      const line = (_: unknown, index: number): string =>
        index % 2 ? 'status it position' : `seek it to ${index % 1000}`;
      return costOfScript(bench, [`open "${file}" alias it`, ...Array.from({ length: lineCount - 1 }, line)]);
    },
  },
  {
    name: 'playlist',
    work: 'Playlist',
    usualSize: 5000,
    sizeUnit: 'entries',
    method:
      'The app is launched with an M3U of distinct files: the time until sound is heard, and the peak memory until ' +
      `${WATCH_APP_MS / 1000} s after its window is painted. Each further entry may add 1 KB.`,
    mbPerUnit: MB_PER_ITEM,
    async measure(bench, entryCount) {
      const song = await toneFile(bench, `${entryCount}.mp3`, 60);
      const entries = Array.from({ length: entryCount }, (_, index) => {
        const name = `${entryCount}-${index}.mp3`;
        fs.symlinkSync(song, path.join(bench.folder, name));
        return `#EXTINF:60,Artist ${index % 100} - Song ${index}\n${name}\n`;
      });
      return costOfLaunch(bench, bench.write(`${entryCount}.m3u`, `#EXTM3U\n${entries.join('')}`));
    },
  },
];

export const growth: Benchmark[] = JOBS.map(({ name, work, usualSize, sizeUnit, method, mbPerUnit, measure }) => ({
  name: `growth-${name}`,
  method,
  async run(bench) {
    const largeSize = usualSize * 10;
    const [usual, large] = [await measure(bench, usualSize), await measure(bench, largeSize)];
    const [usualName, largeName] = [usualSize, largeSize].map((size) => `${size.toLocaleString('en-US')} ${sizeUnit}`);
    const peer = { name: usualName, value: usual.ms };
    const allowedMb = mbPerUnit ? mbPerUnit * (largeSize - usualSize) : STREAMING_MB;
    return [
      atMostTimes(10, { work: `${work} of ${largeName}: time`, unit: 'ms', canyon: large.ms, peer }),
      memoryRow(`${work} of ${largeName}: peak memory`, large.mb, { name: usualName, value: usual.mb }, allowedMb),
    ];
  },
}));

/** Lengthens a WAV with a hole in the file, which reads as silence and takes no room on the disk. */
function lengthenWave(file: string, totalBytes: number): void {
  const bytes = fs.readFileSync(file);
  const dataStart = bytes.indexOf('data') + 8;
  const dataBytes = Math.floor((totalBytes - dataStart) / 4) * 4;
  bytes.writeUInt32LE(dataStart + dataBytes - 8, 4);
  bytes.writeUInt32LE(dataBytes, dataStart - 4);
  fs.writeFileSync(file, bytes);
  fs.truncateSync(file, dataStart + dataBytes);
}

export const hugeWave: Benchmark = {
  name: 'huge-wave',
  method:
    'A sparse file beside one of 10 s. `open` is timed over the socket, as the median of 101. Memory is the peak of ' +
    'the player as it plays the file and draws its waveform.',
  async run(bench) {
    const files = [await toneFile(bench, 'huge.wav', 10), await toneFile(bench, 'small.wav', 10)];
    lengthenWave(files[0], 2 ** 31);

    const canyon = await bench.openCanyon();
    await bench.screen.waitForContent();
    const opens = files.map((file) => async () => {
      const ms = await timeMs(() => canyon.send(`open "${file}" alias it`, 'status it length'));
      await canyon.send('close it');
      return ms;
    });
    const [hugeMs, smallMs] = (await inTurns(101, opens)).map(median);
    await canyon.close();
    await bench.screen.waitUntilBlank();

    const [huge, small] = [await costOfLaunch(bench, files[0]), await costOfLaunch(bench, files[1])];
    const name = 'A small one';
    return [
      atMostTimes(1.25, { work: '2 GB WAV: `open`', unit: 'ms', canyon: hugeMs, peer: { name, value: smallMs } }),
      memoryRow('2 GB WAV: peak memory', huge.mb, { name, value: small.mb }, STREAMING_MB),
    ];
  },
};
