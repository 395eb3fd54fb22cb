// Each test records a player on the virtual clock, runs the script in another engine, and compares the two sounds.
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { openLibrary } from '../library/library.js';
import { Player } from '../playlist/player.js';
import { testEngine } from '../testing/engine.js';
import { markedSample, toInt16, wave } from '../testing/waves.js';
import { Interpreter } from './interpreter.js';
import { ScriptRecorder } from './recorder.js';

const RATE_HZ = 8000;

const PATIENCE = { timeout: 30_000, interval: 5 };

function rig() {
  const track = (seconds: number, channel: number) =>
    wave(seconds * RATE_HZ, (frame) => markedSample(frame, channel), { rateHz: RATE_HZ });
  const bench = testEngine({
    files: { 'a "1".wav': track(3, 0), 'b.wav': track(1, 1) },
    sampleRateHz: RATE_HZ,
    isManual: true,
  });
  const { engine, folder } = bench;
  const library = openLibrary(expect.fail, path.join(folder, 'library.db'));
  const player = new Player(engine, library, engine.output.clock);
  onTestFinished(() => player.close().finally(() => library.close()));

  /** Returns the script, with what was heard while it was recorded and what is heard when it runs. */
  async function record(use: () => Promise<unknown>) {
    const script: string[] = [];
    const startFrame = bench.heard().left.length;
    const recorder = new ScriptRecorder(engine, (line) => script.push(line));
    await use();
    recorder.stop();
    const original = toInt16(bench.heard().left.subarray(startFrame));

    const replay = testEngine({ sampleRateHz: RATE_HZ });
    const interpreter = new Interpreter(replay.engine);
    for (const line of script.slice(1)) expect(await interpreter.run(line), line).toMatchObject({ code: 0 });
    await interpreter.close();
    return {
      script: script.slice(2).map((line) => line.replace(folder + path.sep, '')),
      original,
      replayed: toInt16(replay.heard().left),
    };
  }
  const open = (...names: string[]) => player.openFiles(names.map((name) => path.join(folder, name)));
  const untilJoined = () => expect.poll(() => engine.snapshot('player-next')?.mode, PATIENCE).toBe('playing');
  return { ...bench, player, record, open, untilJoined };
}

test('opening, pausing, seeking and a change of volume replay sample for sample', async () => {
  const { player, record, open, advance } = rig();
  const { script, original, replayed } = await record(async () => {
    for (const deed of [
      () => open('a "1".wav'),
      () => player.pause(),
      () => player.play(),
      () => player.seek(2000),
      () => player.setLoudness({ volume: 300 }),
      () => player.send('status player position'),
      () => player.send('play player to 99999'),
    ]) {
      await deed();
      await advance(200);
    }
  });
  expect(script.slice(0, 4)).toEqual(['open "a ""1"".wav" alias player', 'play player', 'Sleep(200)', 'pause player']);
  expect(script.slice(-3)).toEqual(['setaudio player volume to 300', 'Sleep(600)', 'stop player']);
  expect(replayed).toEqual(original);
});

test('a recording that begins in a pause starts from that place and that volume', async () => {
  const { player, record, open, advance } = rig();
  await open('a "1".wav');
  await player.setLoudness({ volume: 500 });
  await advance(1000);
  await player.pause();
  await advance(500);
  const { original, replayed } = await record(() => player.play().then(() => advance(500)));
  // The original fades in from its pause.
  const offset = original.length - replayed.length;
  expect(offset).toBe(0);
  expect(replayed.slice(400)).toEqual(original.slice(400));
});

test.each(['before', 'after'])('a gapless join replays, when the recording begins %s it is prepared', async (when) => {
  const { engine, record, open, advance, untilJoined } = rig();
  const begin = () => open('a "1".wav', 'b.wav').then(untilJoined);
  if (when === 'after') await begin();
  const { original, replayed } = await record(async () => {
    if (when === 'before') await begin();
    await advance(3000);
    await expect.poll(() => engine.snapshot('player')?.file, PATIENCE).toMatch(/b\.wav$/);
    await advance(500);
    await nextTurn();
  });
  expect(replayed).toEqual(original);
});
