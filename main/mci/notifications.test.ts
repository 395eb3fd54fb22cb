import { expect, test } from 'vitest';
import { testEngine } from '../testing/engine.js';
import { sineWave } from '../testing/waves.js';
import { MCI_BREAK, MCI_BREAK_HWND, MCI_BREAK_KEY, VK_CANCEL } from './constants/index.js';

const files = { 'tone.wav': sineWave({ ms: 2000, rateHz: 8000 }), 'blip.wav': sineWave({ ms: 400, rateHz: 8000 }) };

async function openTone(options = {}) {
  const rig = testEngine({ files, ...options });
  await rig.send('open tone.wav alias tone');
  return rig;
}

test('pause keeps a pending notification; stop aborts it', async () => (await openTone()).transcript`
  > play tone from 500 to 1500 notify
  ~ 400 ms
  > pause tone
  ~ 5000 ms
  > status tone position
  900
  > resume tone
  ~ 100 ms
  > stop tone
  ! tone aborted
  > status tone position
  1000
`);

test('the notification comes with the last sample, not before', async () => (await openTone()).transcript`
  > play tone from 1000 to 1500 notify
  ~ 499.9 ms
  ~ 0.1 ms
  ! tone successful
  > status tone mode
  stopped
`);

test('another notify supersedes, and the end then goes unreported', async () => (await openTone()).transcript`
  > play tone notify
  > status tone length notify
  2000
  ! tone superseded
  ! tone successful
  ~ 3000 ms
`);

test('a second play keeps the notification only when it has the same end', async () => (await openTone()).transcript`
  > play tone to 1000 notify
  ~ 100 ms
  > play tone to 1000
  > play tone to 1000 notify
  ! tone superseded
  > play tone to 900 notify
  ! tone aborted
  > play tone from 800 to 900 notify
  ! tone aborted
  ~ 100 ms
  ! tone successful
`);

test('a refused command and a test leave everything as it was', async () => (await openTone()).transcript`
  > play tone notify
  ~ 100 ms
  > seek tone to 9000 notify
  error OUTOFRANGE
  > seek tone to 0 test notify
  > stop tone test
  > set tone time format samples speed 0
  error OUTOFRANGE
  > status tone position
  100
  > close tone notify
  ! tone aborted
  ! tone successful
`);

test('repeat never succeeds, and a change of speed does not abort it', async () => (await openTone()).transcript`
  > play tone from 1000 to 1200 repeat notify
  ~ 450 ms
  > status tone position
  1050
  > set tone speed 2000
  ~ 50 ms
  > status tone position
  1150
  > play tone repeat wait
  error NONAPPLICABLE_FUNCTION
  ! tone aborted
`);

test('a follower starts when its leader ends, and is aborted with it', async () => (await openTone()).transcript`
  > open blip.wav alias next
  2
  > play tone from 1900
  > play next after tone notify
  ~ 150 ms
  > status next position
  50
  > play tone from 0
  > play next from 0 after tone notify
  ! next aborted
  > stop tone
  ! next aborted
  > play next after nobody
  error INVALID_DEVICE_NAME
`);

test('a wait holds only its caller, and each client gets its own notifications', async () => {
  const { engine, advance, send, notifications } = await openTone({ isManual: true });
  const theirs = [];
  const other = engine.connect({ onNotify: ({ status }) => theirs.push(status) });
  let isWaiting = true;
  const waiting = other.sendString('play tone wait notify').finally(() => (isWaiting = false));
  await advance(500);
  expect([await send('status tone position'), isWaiting]).toEqual(['500', true]);
  await send('stop tone');
  expect((await waiting).code).toBe(0);
  expect([theirs, notifications]).toEqual([['aborted'], []]);
});

test('only the break key of the device, in its window, ends a wait; the playing goes on', async () => {
  const { engine, advance, send } = await openTone({ isManual: true });
  await engine.sendCommand(1, MCI_BREAK, MCI_BREAK_KEY | MCI_BREAK_HWND, { nVirtKey: 113, hwndBreak: 7 });
  const waiting = engine.sendString('play tone wait');
  await advance(100);
  expect([engine.breakWait(VK_CANCEL, 7), engine.breakWait(113, 8), engine.breakWait(113, 7)]).toEqual([
    false,
    false,
    true,
  ]);
  expect((await waiting).code).toBe(0);
  expect(await send('status tone mode')).toBe('playing');
});

test('a yield procedure ends a wait', async () => {
  const { engine, output, send } = await openTone();
  engine.setYieldProc(1, () => output.clock.nowMs() >= 300);
  expect(await send('play tone wait', 'status tone position')).toBe('300');
});

test('playbackEnded waits for what will end, and not for loops', async () => {
  const { engine, output, send } = await openTone();
  await send('play tone repeat', 'play blip.wav');
  await engine.playbackEnded();
  expect(output.clock.nowMs()).toBe(400);
});
