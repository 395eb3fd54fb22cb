import fs from 'node:fs';
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { assetFile } from '../common/locations.js';
import { testEngine } from '../testing/engine.js';
import { amplitudeAt, sineWave } from '../testing/waves.js';

function withToneDriver(files = {}) {
  const plugin = ['index.mjs', 'sine.mjs'].map((name) => [
    `home/plugins/tone-driver/${name}`,
    fs.readFileSync(assetFile('plugins', 'tone-driver', name)),
  ]);
  const ini = '; mine\r\n[MCI]\r\ntone = tone-driver 500\r\n[mci extensions]\r\n.tone=tone\r\n';
  return testEngine({ files: { ...Object.fromEntries(plugin), 'home/mci.ini': ini, ...files } });
}

test('the example driver gets its parameter, has its own verb, and sounds', async () => {
  const { transcript, heard } = withToneDriver();
  await transcript`
    > open tone
    1
    > status tone pitch
    500
    > play tone to 100 wait
    > tune tone to 5
    error OUTOFRANGE
    > tune tone to 2000 test
    > tune tone to 1000
    > play tone to 200 wait notify
    ! tone successful
    > record tone
    error UNSUPPORTED_FUNCTION
  `;
  const { left } = heard();
  expect(amplitudeAt(left.subarray(0, 4410), 500)).toBeCloseTo(0.25, 2);
  expect(amplitudeAt(left.subarray(4410), 1000)).toBeCloseTo(0.25, 2);
});

test('its extension opens it, and its table can be read without opening it', async () => {
  const { engine, send } = withToneDriver({ 'A.TONE': '880\n' });
  expect(await send('status a.tone pitch')).toBe('880');
  expect((await engine.describeDriver('tone')).customTable).toHaveProperty('tune');
});

test.each([
  ['is missing', undefined, 'no plug-in of that name'],
  ['throws', 'throw new Error("needs a dongle");', 'needs a dongle'],
  ['exports nothing', 'export const other = 1;', 'does not export createDriver'],
  ['returns no driver', 'export const createDriver = () => ({});', 'driverProc and openDevice'],
])('a plug-in that %s fails the open with the reason', async (_, code, reason) => {
  const { engine } = testEngine({
    files: { 'home/mci.ini': '[mci]\nodd=odd', ...(code && { 'home/plugins/odd.mjs': code }) },
  });
  expect(await engine.sendString('open odd')).toMatchObject({
    name: 'MCIERR_CANNOT_LOAD_DRIVER',
    message: expect.stringContaining(reason),
  });
});

test('an entry cannot name code outside the plug-in folder', async () => {
  const { engine } = testEngine({
    files: { 'home/mci.ini': '[mci]\nodd=../outside', 'home/outside.mjs': 'throw new Error("ran");' },
  });
  expect(await engine.sendString('open odd')).toMatchObject({
    message: expect.stringContaining('no plug-in of that name'),
  });
});

test('[sounds] names the system sounds, and a faulty line is reported with its place', async () => {
  const ini = '[sounds]\nSystemHand=SOUNDS\\HAND.WAV, Critical Stop\nSystemDefault=absent.wav\nnonsense';
  const { engine, folder, transcript, heard } = testEngine({
    files: { 'home/mci.ini': ini, 'home/sounds/hand.wav': sineWave({ ms: 100 }) },
  });
  const warnings = [];
  engine.onWarning((warning) => warnings.push(warning));
  await nextTurn();
  await transcript`
    > sound systemhand wait
    > sound SystemQuestion
    error HARDWARE
  `;
  expect(heard().left.length).toBe(4410);
  expect(warnings).toEqual([`${path.join(folder, 'home', 'mci.ini')}:4: "nonsense" is not name=value.`]);
});
