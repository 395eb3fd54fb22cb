import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { testEngine } from '../testing/engine.js';
import { amplitudeAt, markedSample, sineWave, toInt16, wave } from '../testing/waves.js';

const marked = wave(20_000, markedSample, { channels: 2 });
const marks = (from: number, to: number, channel = 0) =>
  Array.from({ length: to - from }, (_, i) => markedSample(from + i, channel));
const largestStep = (samples: Float32Array) =>
  samples.reduce((most, sample, i) => Math.max(most, Math.abs(sample - (samples[i - 1] ?? 0))), 0);

async function render(file: Uint8Array, ...lines: string[]) {
  const rig = testEngine({ files: { 'a.wav': file } });
  await rig.send('open a.wav alias a', 'set a time format samples');
  for (const line of lines) await (line.startsWith('~') ? rig.advance(Number(line.slice(1))) : rig.send(line));
  return rig.heard();
}

test('ranges come out bit for bit, with no gap and no extra sample', async () => {
  const { left, right } = await render(
    marked,
    'play a from 5 to 4101 wait',
    'play a to 9000 wait',
    'play a from 100 to 101 wait',
  );
  expect(toInt16(left)).toEqual([...marks(5, 9000), ...marks(100, 101)]);
  expect(toInt16(right)).toEqual([...marks(5, 9000, 1), ...marks(100, 101, 1)]);
});

test('a loop has no gap', async () => {
  const { left } = await render(marked, 'play a from 1000 to 1441 repeat', '~30');
  expect(toInt16(left)).toEqual([...marks(1000, 1441), ...marks(1000, 1441), ...marks(1000, 1441)]);
});

test('a follower joins its leader on the sample', async () => {
  const { left } = await render(
    marked,
    'open a.wav alias b',
    'play a from 0 to 5000',
    'play b from 100 to 200 after a wait',
  );
  expect(toInt16(left)).toEqual([...marks(0, 5000), ...marks(4410, 8820)]);
});

test.each([8000, 11_025, 22_222, 48_000, 96_000])(
  'a tone at %i Hz is resampled cleanly, and split ranges meet without a seam',
  async (rateHz) => {
    const tone = sineWave({ hz: 1000, rateHz });
    const whole = (await render(tone, 'play a wait')).left;
    const error = whole
      .subarray(500, -500)
      .map((sample, i) => sample - 0.5 * Math.sin((2 * Math.PI * 1000 * (i + 500)) / 44_100));
    expect(whole.length).toBe(44_100);
    expect(Math.max(...error.map(Math.abs))).toBeLessThan(3e-4);
    expect((await render(tone, 'play a to 3333 wait', 'play a wait')).left).toEqual(whole);
  },
);

test('what lies above the output rate is removed, not folded back', async () => {
  const { left } = await render(sineWave({ hz: 30_000, rateHz: 96_000 }), 'play a wait');
  expect(Math.max(...left.subarray(500, -500).map(Math.abs))).toBeLessThan(1e-4);
});

test('pause, resume, seek and volume changes do not click', async () => {
  const steps = [
    'play a',
    '~101',
    'pause a',
    '~50',
    'resume a',
    '~33',
    'play a from 20011',
    '~41',
    'setaudio a volume to 100',
    '~17',
  ];
  const { left } = await render(
    sineWave({ hz: 100 }),
    ...steps,
    'seek a to 30100',
    '~20',
    'play a',
    '~23',
    'close a',
    '~20',
  );
  const steepestOfTone = (0.5 * 2 * Math.PI * 100) / 44_100;
  expect(largestStep(left)).toBeLessThan(2 * steepestOfTone);
});

test('a pause with no time in it leaves the sound as it was', async () => {
  const { left } = await render(marked, 'play a', '~100', 'pause a', 'play a wait');
  expect(toInt16(left)).toEqual(marks(0, 20_000));
});

test.each([250, 500, 1500, 4000])('speed %i changes the length and keeps the pitch', async (speed) => {
  const { left } = await render(sineWave({ hz: 440 }), `set a speed ${speed}`, 'play a wait');
  expect(left.length).toBe(Math.ceil((44_100 * 1000) / speed));
  expect(amplitudeAt(left.subarray(2205, 6615), 440)).toBeGreaterThan(0.45);
});

test('volume and the side switches scale each side', async () => {
  const { left, right } = await render(
    sineWave(),
    'setaudio a left volume to 250',
    'set a audio right off',
    'play a wait',
  );
  expect(amplitudeAt(left, 440)).toBeCloseTo(0.125, 3);
  expect(right.every((sample) => sample === 0)).toBe(true);
});

test('devices sound together, through their line and the master', async () => {
  const rig = testEngine({
    files: { 'low.wav': sineWave({ hz: 300, rateHz: 8000 }), 'high.wav': sineWave({ hz: 900 }) },
  });
  rig.output.setLineGain('wave', { left: 0.5, right: 1 });
  rig.output.setLineGain('master', { left: 0.5, right: 0.5 });
  await rig.send('play low.wav', 'play high.wav wait');
  const { left, right } = rig.heard();
  expect(amplitudeAt(left, 300)).toBeCloseTo(0.125, 2);
  expect(amplitudeAt(right, 900)).toBeCloseTo(0.25, 2);
  expect(rig.output.linePeak('wave').right).toBeCloseTo(2 * rig.output.linePeak('master').right);
  await rig.advance(500);
  expect(rig.output.linePeak('master')).toEqual({ left: 0, right: 0 });
});

test('a file that is cut short fails its play; one that is deleted plays on', async () => {
  const rig = testEngine({ files: { 'cut.wav': sineWave(), 'gone.wav': sineWave() } });
  await rig.send('open cut.wav alias cut', 'open gone.wav alias gone', 'play cut notify', 'play gone notify');
  await rig.advance(100);
  fs.truncateSync(path.join(rig.folder, 'cut.wav'), 20_000);
  fs.rmSync(path.join(rig.folder, 'gone.wav'));
  await rig.advance(1000);
  expect(rig.notifications).toMatchObject([
    { alias: 'cut', status: 'failure', message: expect.stringContaining('cut short') },
    { alias: 'gone', status: 'successful' },
  ]);
});
