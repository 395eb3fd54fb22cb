import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { projectRoot } from '../support/processes.js';
import { under, type Benchmark, type Row } from './harness/benchmark.js';
import { cpuPercent } from '../support/usage.js';

const SETTLE_MS = 5000;
const MEASURE_MS = 12_000;

export const idle: Benchmark = {
  name: 'idle',
  method: `The player's window is showing. CPU over ${MEASURE_MS / 1000} s, after ${SETTLE_MS / 1000} s to settle.`,
  async run(bench) {
    async function measure(work: string, sample?: string): Promise<Row> {
      const canyon = await bench.openCanyon(...(sample ? [path.join(projectRoot, 'assets', 'samples', sample)] : []));
      await bench.screen.waitForContent();
      if (sample) {
        const recording = await bench.speakers.record();
        await recording.waitForSound(500);
        await canyon.send('pause player');
        await recording.stop();
      }
      await sleep(SETTLE_MS);
      const percent = await cpuPercent(canyon.pid, MEASURE_MS);
      await canyon.close();
      await bench.screen.waitUntilBlank();
      return under(0.5, { work, unit: '% of a core', canyon: percent });
    }
    return [
      await measure('Idle'),
      await measure('Paused, a song', 'Canyon Sunrise.mp3'),
      await measure('Paused, a movie', 'Canyon Flight.mp4'),
    ];
  },
};
