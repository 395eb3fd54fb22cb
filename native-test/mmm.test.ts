import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { buildMovie } from '../main/media/mmm/testing/build-movie.js';
import { shape, tone } from '../main/media/mmm/testing/members.js';
import { bursts, pitchHz, pixelAt, screenshot, slice, useDesk, waitFor } from './support/index.js';

const desk = useDesk();
const [RED, BLUE] = [35, 210];

/** Red with a low note, a silent frame, then a wipe to blue with a high note. */
function writeMovie() {
  const filled = (fore: number) => [{ cast: 1, type: 16, size: [320, 240], fore }];
  const frames = [
    { sprites: filled(RED), sounds: [2], tempo: 135 },
    { sprites: filled(RED), tempo: 4 },
    { sprites: filled(BLUE), sounds: [3], transition: { type: 1, quarterSeconds: 4 } },
  ];
  const cast = [shape(1), tone(440, 0.5), tone(880, 0.5, { rateHz: 22_254.54 })];
  fs.writeFileSync(path.join(desk.folder, 'SHOW.MMM'), buildMovie({ width: 320, height: 240, cast, frames }));
}

test('a Multimedia Movie plays through in a real window, with its sound and its transition', async () => {
  writeMovie();
  const app = await desk.launchApp();
  onTestFinished(() => app.close());
  await app.window('player');
  await app.send('open show.mmm alias m', 'pause m wait');
  const page = await app.window('movie');
  const sides = async () => {
    const picture = await screenshot(page);
    return [10, 310].map((x) => pixelAt(picture, x, 120).join());
  };
  expect(await sides()).toEqual(['255,0,0', '255,0,0']);

  const recording = await desk.speakers.record();
  await app.send('play m wait');
  await recording.waitForSilence();
  const heard = await recording.stop();
  const notes = bursts(heard, 150).map(({ startMs, durationMs }) =>
    pitchHz(slice(heard, startMs, startMs + durationMs)),
  );
  expect(notes).toEqual([expect.closeTo(440, -1), expect.closeTo(880, -1)]);
  expect(await sides()).toEqual(['0,0,255', '0,0,255']);

  // Slowed down, the wipe lasts long enough to be caught half way on a busy machine.
  await app.send('seek m to 1 wait', 'set m speed 100', 'play m');
  await waitFor('the wipe', async () => String(await sides()) === '0,0,255,255,0,0');
  await app.send('set m speed 1000', 'seek m to end wait', 'play m reverse wait');
  expect(await sides()).toEqual(['255,0,0', '255,0,0']);
});
