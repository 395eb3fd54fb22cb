import { toneFile } from './fixtures.js';
import { formatValue, type Benchmark } from './harness/benchmark.js';
import { inTurns, median } from './harness/timing.js';

const ROUNDS = 20;
const LATEST_MS = 10;

export const notify: Benchmark = {
  name: 'notify',
  method:
    "From the last sample's arrival at the recorder, which reads a few milliseconds of sound at a time, to the " +
    `notification's arrival over the socket. ${ROUNDS} plays; the target must hold for each.`,
  async run(bench) {
    const file = await toneFile(bench, 'tone.wav', 0.3);
    const canyon = await bench.openCanyon();
    await bench.screen.waitForContent();
    await canyon.send(`open "${file}" alias tone`, 'play tone wait');

    async function latenessMs(): Promise<number> {
      const recording = await bench.speakers.record();
      const [{ status }] = await Promise.all([canyon.nextEvent('notify'), canyon.send('play tone from 0 notify')]);
      const notifiedAtMs = performance.now();
      if (status !== 'successful') throw new Error(`The play ended with "${status}".`);
      await recording.waitForSound();
      const endedAtMs = await recording.waitForSilence(100);
      await recording.stop();
      return notifiedAtMs - endedAtMs;
    }
    const [timesMs] = await inTurns(ROUNDS, [latenessMs]);
    const [earliestMs, latestMs] = [Math.min(...timesMs), Math.max(...timesMs)];
    return [
      {
        work: 'Notification after the last sample is heard',
        unit: 'ms',
        canyon: median(timesMs),
        note: `from ${formatValue(earliestMs, 'ms')} to ${formatValue(latestMs, 'ms')}`,
        target: { text: `within ${LATEST_MS} ms, never early`, isMet: earliestMs >= 0 && latestMs <= LATEST_MS },
      },
    ];
  },
};
