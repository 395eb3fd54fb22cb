// Backward steps, reverse play and the cost of playing, each in a real window.
import { setTimeout as sleep } from 'node:timers/promises';
import { waitFor } from '../support/processes.js';
import type { Bench } from './harness/bench.js';
import { atMostTimes, type Benchmark, formatValue, type Row, under } from './harness/benchmark.js';
import type { Canyon, Player } from './harness/players.js';
import { mean, timeMs } from './harness/timing.js';
import { cpuPercent } from '../support/usage.js';

const FRAME_COUNT = 500;
const STEP_COUNT = 40;
const SETTLE_MS = 2500;
const MEASURE_MS = 8000;
const WINDOW = { x: 80, y: 60 };
/** The frame number is drawn along the top edge, as this many bars of this size. */
const BAR = { count: 9, pixels: 16 };
const CLIP = '720p H.264 at 30 frames a second, with B-frames and 250-frame groups';

const lavfi = (...sources: string[]): string[] => sources.flatMap((source) => ['-f', 'lavfi', '-i', source]);

function h264Clip(bench: Bench): Promise<string> {
  const bars = `color=s=${BAR.count}x2:r=30,format=gray,geq='255*mod(floor(N/pow(2,X)),2)'`;
  const size = `scale=${BAR.count * BAR.pixels}:${BAR.pixels}:flags=neighbor`;
  const inputs = lavfi('testsrc2=s=1280x720:r=30', `${bars},${size}`, 'sine');
  const options = '-filter_complex [0][1]overlay -preset veryfast -g 250 -sc_threshold 0 -pix_fmt yuv420p';
  return bench.encode('h264.mp4', ...inputs, ...options.split(' '), '-t', String(FRAME_COUNT / 30));
}

/** The encoder takes a second or so for each frame, so a few frames are repeated. */
async function cinepakClip(bench: Bench): Promise<string> {
  const quick = '-frames:v 6 -c:v cinepak -max_strips 1 -max_extra_cb_iterations 0'.split(' ');
  const part = await bench.encode('part.avi', ...lavfi('testsrc2=s=640x480:r=30'), ...quick);
  const options = '-c:v copy -c:a pcm_s16le -t 16'.split(' ');
  return bench.encode('cinepak.avi', '-stream_loop', '-1', '-i', part, ...lavfi('sine'), ...options);
}

/** The app with the movie in a window of its own, at its natural size, and the player's window behind it. */
async function openMovie(bench: Bench, file: string): Promise<Canyon> {
  const canyon = await bench.openCanyon();
  await bench.screen.waitForContent();
  await canyon.send(`open "${file}" type avivideo alias m style popup`, `put m window at ${WINDOW.x} ${WINDOW.y} 0 0`);
  await canyon.send('pause m wait');
  return canyon;
}

const MPV_WINDOW = ['--no-border', `--geometry=+${WINDOW.x}+${WINDOW.y}`];

function frameOnScreen({ screen }: Bench): number {
  const row = screen.row(WINDOW.x, WINDOW.y + BAR.pixels / 2, BAR.count * BAR.pixels);
  const bits = Array.from({ length: BAR.count }, (_, bit) => (row[(bit + 0.5) * BAR.pixels] >> 15) & 1);
  return bits.reduce((frame, isSet, bit) => frame + (isSet << bit), 0);
}

const seeFrame = (bench: Bench, frame: number): Promise<unknown> =>
  waitFor(`frame ${frame}`, () => frameOnScreen(bench) === frame, { intervalMs: 1 });

/** @param step Resolves once the player is ready for the next. */
async function meanStepMs(bench: Bench, player: Player, from: number, step: () => Promise<unknown>): Promise<number> {
  await seeFrame(bench, from);
  // mpv shows its first frame before it will take a step.
  await sleep(SETTLE_MS);
  const timesMs: number[] = [];
  for (let frame = from - 1; frame >= from - STEP_COUNT; frame--) {
    const [ms] = await Promise.all([timeMs(() => seeFrame(bench, frame)), step()]);
    timesMs.push(ms);
  }
  await player.close();
  return mean(timesMs);
}

const backwards: Benchmark = {
  name: 'movie-backwards',
  method:
    `${CLIP}; each frame carries its number, which is read from the screen. A step is timed from the command until ` +
    `its frame is there: ${STEP_COUNT} in a row, from frame 490. Reverse play runs over all ${FRAME_COUNT} frames, ` +
    'and a frame that is never seen counts as dropped.',
  async run(bench) {
    const file = await h264Clip(bench);
    const from = FRAME_COUNT - 10;
    const canyon = await openMovie(bench, file);
    await canyon.send('seek m to end wait');
    await seeFrame(bench, FRAME_COUNT - 1);
    const seen = new Set([FRAME_COUNT - 1]);
    await canyon.send('play m reverse');
    await waitFor('the first frame', () => seen.add(frameOnScreen(bench)).has(0), { intervalMs: 4 });
    const droppedPercent = (100 * (FRAME_COUNT - seen.size)) / FRAME_COUNT;

    await canyon.send(`seek m to ${from} wait`);
    const canyonMs = await meanStepMs(bench, canyon, from, () => canyon.send('step m reverse wait'));
    const mpv = await bench.openMpv(...MPV_WINDOW, '--pause', `--start=${(from - 0.1) / 30}`, file);
    const mpvMs = await meanStepMs(bench, mpv, from, () =>
      Promise.all([mpv.nextEvent('playback-restart'), mpv.send('frame-back-step')]),
    );
    const peer = { name: 'mpv `frame-back-step`', value: mpvMs };
    return [
      atMostTimes(0.2, { work: 'Backward step, 720p H.264', unit: 'ms', canyon: canyonMs, peer }),
      under(1, { work: 'Reverse play, 720p H.264: frames dropped', unit: '%', canyon: droppedPercent }),
    ];
  },
};

async function cpuRow(bench: Bench, work: string, file: string): Promise<Row> {
  const measure = (player: Player): Promise<number> => sleep(SETTLE_MS).then(() => cpuPercent(player.pid, MEASURE_MS));
  const canyon = await openMovie(bench, file);
  await canyon.send('play m');
  const percent = await measure(canyon);
  const shownPerMille = Number(await canyon.send('stop m wait', 'status m play speed'));
  await canyon.close();

  const mpv = await bench.openMpv(...MPV_WINDOW, file);
  await bench.screen.waitForContent();
  const peer = { name: 'mpv `--vo=x11`', value: await measure(mpv) };
  await mpv.close();
  const note = shownPerMille < 990 ? `only ${formatValue(shownPerMille / 10, '%')} of frames drawn` : undefined;
  return atMostTimes(1.5, { work: `CPU playing ${work}`, unit: '% of a core', canyon: percent, peer, note });
}

const cpu: Benchmark = {
  name: 'movie-cpu',
  method:
    `${CLIP}, and Cinepak at the same rate. Both have sound, and play at their natural size. CPU over ` +
    `${MEASURE_MS / 1000} s, after ${SETTLE_MS / 1000} s to settle.`,
  run: async (bench) => [
    await cpuRow(bench, '720p H.264', await h264Clip(bench)),
    await cpuRow(bench, '640×480 Cinepak', await cinepakClip(bench)),
  ],
};

export const movie: Benchmark[] = [backwards, cpu];
