import { MmmFrameSource } from '../../../main/media/mmm/frame-source.js';
import { parseMovie } from '../../../main/media/mmm/read/movie.js';
import { showcase } from '../../../main/media/mmm/testing/showcase.js';
import { seededRandom } from '../../../main/testing/fuzz.js';
import { atMostTimes, formatValue, type Benchmark, type Row } from '../harness/benchmark.js';
import { median, percentile, timeMs } from '../harness/timing.js';

const FRAME_COUNT = 400;
const EFFECT_SHARES = [0, 0.2, 0.4, 0.6, 0.8];

export const mmm: Benchmark = {
  name: 'mmm',
  method: `A generated 640×480 movie of 24 sprites and ${FRAME_COUNT} frames, composed in process. 99th percentiles.`,
  async run() {
    const bytes = showcase({ width: 640, height: 480, frameCount: FRAME_COUNT });
    const open = (): MmmFrameSource => new MmmFrameSource(parseMovie(bytes), 'showcase');
    const { startsMs, effectsMs } = open().times();
    const frames = [...startsMs.keys()].slice(0, -1);
    const shortestFrameMs = Math.min(...frames.map((frame) => startsMs[frame + 1] - startsMs[frame]));

    async function measure(order: string, pictures: Parameters<MmmFrameSource['picture']>[]): Promise<Row> {
      const source = open();
      const timesMs: number[] = [];
      for (const picture of pictures) timesMs.push(await timeMs(() => source.picture(...picture)));
      return atMostTimes(0.5, {
        work: `Composing a Multimedia Movie's frame, ${order}`,
        unit: 'ms',
        canyon: percentile(timesMs, 0.99),
        note: `median ${formatValue(median(timesMs), 'ms')}`,
        peer: { name: 'Its shortest frame', value: shortestFrameMs },
      });
    }
    const whole = (order: number[]): [number][] => order.map((frame) => [frame]);
    const random = seededRandom(1);
    const effectSteps = [...(effectsMs ?? [])].flatMap(([frame, lengthMs]) =>
      EFFECT_SHARES.map((share): [number, { effectMs: number }] => [frame, { effectMs: share * lengthMs }]),
    );
    return [
      await measure('forwards', whole(frames)),
      await measure('backwards', whole(frames.toReversed())),
      await measure('at random', whole(frames.map(() => random(frames.length)))),
      await measure('during a transition', effectSteps),
    ];
  },
};
