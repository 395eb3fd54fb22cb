// How long a Multimedia Movie's frames take to compose. Run it with: npx vite-node native-test/bench/mmm/compose.ts [MOVIE…]
import os from 'node:os';
import path from 'node:path';
import { MmmFrameSource } from '../../../main/media/mmm/frame-source.js';
import { parseMovie, readMovie } from '../../../main/media/mmm/read/movie.js';
import { showcase } from '../../../main/media/mmm/testing/showcase.js';
import { seededRandom } from '../../../main/testing/fuzz.js';

const SAMPLES = 100;

function timeMs(work: () => unknown) {
  const startMs = performance.now();
  work();
  return performance.now() - startMs;
}

function summary(timesMs: number[]) {
  const sorted = timesMs.toSorted((a, b) => a - b);
  const at = (share: number) => sorted[Math.floor(share * (sorted.length - 1))].toFixed(1);
  return sorted.length > 0 ? `${at(0.5)} / ${at(0.99)}` : '-';
}

function measure(name: string, read: () => ReturnType<typeof parseMovie>) {
  const open = () => new MmmFrameSource(read(), name);
  const openMs = timeMs(open);
  const source = open();
  const { startsMs, effectsMs } = source.times();
  const frames = [...startsMs.keys()].slice(0, -1);
  const random = seededRandom(1);
  const stretch = frames.slice(frames.length >> 1).slice(0, SAMPLES);
  const cold = open();
  return {
    movie: `${name} (${source.info.width}×${source.info.height}, ${frames.length} frames)`,
    'shortest frame': frames
      .reduce((least, frame) => Math.min(least, startsMs[frame + 1] - startsMs[frame]), Infinity)
      .toFixed(0),
    open: openMs.toFixed(0),
    forwards: summary(stretch.map((frame) => timeMs(() => source.picture(frame)))),
    backwards: summary(stretch.toReversed().map((frame) => timeMs(() => source.picture(frame)))),
    'at random': summary(stretch.map(() => timeMs(() => cold.picture(random(frames.length))))),
    'effect step': summary(
      [...effectsMs]
        .slice(0, SAMPLES / 5)
        .flatMap(([frame, lengthMs]) =>
          [0, 0.2, 0.4, 0.6, 0.8].map((share) => timeMs(() => source.picture(frame, { effectMs: share * lengthMs }))),
        ),
    ),
  };
}

const rows = [300, 3000].map((frameCount) => {
  const bytes = showcase({ width: 640, height: 480, frameCount });
  return measure('24 sprites', () => parseMovie(bytes));
});
for (const file of process.argv.slice(2)) rows.push(measure(path.basename(file), () => readMovie(file)));
console.log(`Milliseconds, as median / 99th percentile, on ${os.cpus()[0].model}:`);
console.table(rows);
