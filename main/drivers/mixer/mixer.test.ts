import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import * as mci from '../../mci/constants/index.js';
import { countingSectors, sheet } from '../../media/cd/testing/images.js';
import { midiFile, note } from '../../media/midi/testing/build-midi.js';
import { writeClip } from '../../media/movie/testing/clips.js';
import { tempFolder, testEngine } from '../../testing/engine.js';
import { toInt16, wave } from '../../testing/waves.js';
import { CanyonMixer } from './canyon-mixer.js';
import { MAX_MIXER_CLIENTS, MixerManager } from './manager.js';
import type {
  MixerControlDetails,
  MixerDriver,
  MixerLineControls,
  MixerLineQuery,
  MixerNotification,
} from './structures.js';

const FILES = {
  'flat.wav': wave(22_050, () => 16_000),
  'a.cue': sheet('FILE a.bin BINARY; TRACK 1 AUDIO; INDEX 1 0:0:0'),
  'a.bin': countingSectors(20),
};

/** Finds a control as a Windows program does. */
function findControl(mixer: MixerManager, dwComponentType: number, dwControlType: number) {
  const line: MixerLineQuery = { dwComponentType };
  expect(mixer.getLineInfo(0, line, mci.MIXER_GETLINEINFOF_COMPONENTTYPE)).toBe(0);
  const controls: MixerLineControls = { dwLineID: line.dwLineID, dwControlType };
  expect(mixer.getLineControls(0, controls, mci.MIXER_GETLINECONTROLSF_ONEBYTYPE)).toBe(0);
  return controls.pamxctrl![0].dwControlID;
}

const waveControl = (mixer: MixerManager, type = mci.MIXERCONTROL_CONTROLTYPE_VOLUME) =>
  findControl(mixer, mci.MIXERLINE_COMPONENTTYPE_SRC_WAVEOUT, type);

function listen(mixer: MixerManager) {
  const heard: MixerNotification[] = [];
  const out = { hmx: 0 };
  expect(mixer.open(out, 0, (each) => heard.push(each), 7, mci.CALLBACK_FUNCTION)).toBe(0);
  return { heard, hmx: out.hmx };
}

describe('the sound', () => {
  test.each([
    ['wave volume 1000', [16_000, 16_000]],
    ['wave volume 500', [8000, 8000]],
    ['master wave volume 500', [4000, 4000]],
    ['left volume 250', [4000, 16_000]],
    ['wave pan 500', [8000, 16_000]],
    ['pan -1000', [16_000, 0]],
    ['wave mute', [0, 0]],
    ['cd synthesizer movie microphone mute on', [16_000, 16_000]],
  ])('set mixer %s', async (change, expected) => {
    const { send, heard } = testEngine({ files: FILES });
    await send(`set mixer ${change}`, 'play flat.wav wait');
    const { left, right } = heard();
    expect([left, right].map((side) => toInt16(side)[10_000])).toEqual(expected);
  });

  test('a disc sounds through the CD line', async () => {
    const { send, heard } = testEngine({ files: FILES });
    await send('set mixer cd right volume 500', 'play a.cue wait');
    expect(toInt16(heard().right)[5000]).toBe(500);
  });

  test.each([
    ['synthesizer', 'a.mid', (file) => fs.writeFileSync(file, midiFile([note(0, 69, 300)]))],
    ['movie', 'a.avi', (file) => writeClip(file, { options: '-f lavfi -i sine=d=0.4 -c:v mjpeg -c:a pcm_s16le' }, 10)],
  ])('the %s line has its own volume, pan and mute', async (line, name, write) => {
    const file = path.join(tempFolder(), name);
    write(file);
    async function peaksAfter(change: string) {
      const { send, heard } = testEngine();
      await send(`set mixer ${change}`, `play "${file}" wait`);
      return Object.values(heard()).map((side) => side.reduce((most, sample) => Math.max(most, sample), 0));
    }
    const [left, right] = await peaksAfter('wave cd mute');
    expect(Math.min(left, right)).toBeGreaterThan(0.01);
    const shares = (await peaksAfter(`${line} volume 500 pan 500`)).map((peak, side) => peak / [left, right][side]);
    expect(shares).toEqual([expect.closeTo(0.25, 2), expect.closeTo(0.5, 2)]);
    expect(await peaksAfter(`${line} mute`)).toEqual([0, 0]);
  });

  test('meters show what is playing, and a line tells when it comes into use', async () => {
    const { send, advance, engine } = testEngine({ files: FILES });
    const { heard } = listen(engine.mixer);
    await send('set mixer master volume 500', 'open flat.wav alias w', 'play w');
    await advance(200);
    expect([
      await send('status mixer wave peak'),
      await send('status mixer peak'),
      await send('status mixer cd peak'),
    ]).toEqual(['488', '244', '0']);
    const line: MixerLineQuery = { dwLineID: 1 };
    engine.mixer.getLineInfo(0, line, mci.MIXER_GETLINEINFOF_LINEID);
    expect(line.fdwLine).toBe(mci.MIXERLINE_LINEF_SOURCE + mci.MIXERLINE_LINEF_ACTIVE);
    await advance(1000);
    expect(await send('status mixer wave peak')).toBe('0');
    const changed = heard.filter(({ message }) => message === mci.MM_MIXM_LINE_CHANGE).map(({ lParam }) => lParam);
    expect(changed).toEqual([0, 1, 0, 1]);
  });
});

test('scripts read back what they set', () =>
  testEngine().transcript`
    > set mixer cd volume 333 pan -999 mute on
    > set mixer cd right volume 1
    > status mixer cd volume
    333
    > status mixer cd right volume
    1
    > status mixer pan cd
    -999
    > status mixer cd mute
    on
    > set mixer cd volume 1001 mute off
    error OUTOFRANGE
    > set mixer cd
    error MISSING_PARAMETER
    > status mixer cd wave volume
    error FLAGS_NOT_COMPATIBLE
    > set mixer cd mute off test
    > status mixer cd mute
    on
    > play mixer
    error UNSUPPORTED_FUNCTION
  `);

describe('queries', () => {
  test('every line and control can be walked with no open', () => {
    const { mixer } = testEngine().engine;
    const caps = { cDestinations: 0 };
    expect([mixer.getNumDevs(), mixer.getDevCaps(0, caps)]).toEqual([1, 0]);
    const found: string[] = [];
    for (let dwDestination = 0; dwDestination < caps.cDestinations; dwDestination++) {
      const lines: MixerLineQuery[] = [{ dwDestination }];
      mixer.getLineInfo(0, lines[0], mci.MIXER_GETLINEINFOF_DESTINATION);
      for (let dwSource = 0; dwSource < lines[0].cConnections!; dwSource++) {
        lines.push({ dwDestination, dwSource });
        mixer.getLineInfo(0, lines.at(-1)!, mci.MIXER_GETLINEINFOF_SOURCE);
      }
      for (const { dwLineID, cControls, szShortName } of lines) {
        const controls: MixerLineControls = { dwLineID, cControls };
        expect(mixer.getLineControls(0, controls)).toBe(0);
        found.push(`${szShortName}: ${controls.pamxctrl!.map((control) => control.szShortName).join()}`);
        for (const { dwControlID, cMultipleItems } of controls.pamxctrl!) {
          const one: MixerLineControls = { dwControlID };
          expect(mixer.getLineControls(0, one, mci.MIXER_GETLINECONTROLSF_ONEBYID)).toBe(0);
          expect(one.dwLineID).toBe(dwLineID);
          expect(mixer.getControlDetails(0, { dwControlID, cChannels: 1, cMultipleItems })).toBe(0);
        }
      }
    }
    const levels = (name: string) => `${name}: Volume,Pan,Mute,Peak Meter`;
    expect(found).toEqual([
      ...['Master', 'Wave', 'Synth', 'CD', 'Movie'].map(levels),
      'Recording: Source',
      levels('Mic'),
    ]);
  });

  test('the recording source is a list with labels', () => {
    const { mixer } = testEngine().engine;
    const dwControlID = findControl(mixer, mci.MIXERLINE_COMPONENTTYPE_DST_WAVEIN, mci.MIXERCONTROL_CONTROLTYPE_MUX);
    const details = { dwControlID, cChannels: 1, cMultipleItems: 1 };
    mixer.getControlDetails(0, details, mci.MIXER_GETCONTROLDETAILSF_LISTTEXT);
    expect(details).toMatchObject({ paDetails: [{ szName: 'Microphone' }] });
    expect(mixer.setControlDetails(0, { ...details, paDetails: [0] })).toBe(mci.MIXERR_INVALVALUE);
  });

  test('an object may be a handle, or the id of a device that the mixer serves', () => {
    const { mixer } = testEngine().engine;
    const { hmx } = listen(mixer);
    const idOf = (object: number, flags: number) => mixer.getID(object, {}, flags);
    expect([idOf(hmx, mci.MIXER_OBJECTF_HMIXER), idOf(0, mci.MIXER_OBJECTF_WAVEIN), mixer.getDevCaps(hmx, {})]).toEqual(
      [0, 0, 0],
    );
    expect(idOf(0, mci.MIXER_OBJECTF_MIDIIN)).toBe(mci.MMSYSERR_NODRIVER);
    expect(idOf(0, mci.MIXER_OBJECTF_HWAVEOUT)).toBe(mci.MMSYSERR_INVALHANDLE);
    expect([idOf(-1, 0), idOf(1, 0)]).toEqual([mci.MMSYSERR_BADDEVICEID, mci.MMSYSERR_BADDEVICEID]);
    expect([mixer.message(hmx, mci.MXDM_USER), mixer.message(hmx, mci.MXDM_OPEN)]).toEqual([
      mci.MMSYSERR_NOTSUPPORTED,
      mci.MMSYSERR_INVALPARAM,
    ]);
    expect([mixer.close(hmx), mixer.close(hmx)]).toEqual([0, mci.MMSYSERR_INVALHANDLE]);
  });

  test('each bad parameter has its error', () => {
    const { mixer } = testEngine().engine;
    const dwControlID = waveControl(mixer);
    const set = (details: Partial<MixerControlDetails>, flags = 0) =>
      mixer.setControlDetails(0, { dwControlID, cChannels: 1, paDetails: [0], ...details }, flags);
    const results = {
      [mci.MMSYSERR_INVALPARAM]: [
        mixer.getLineInfo(0, null as never),
        mixer.getLineInfo(0, {}),
        mixer.getLineControls(0, { dwLineID: 0, cControls: 3 }),
        set({ cChannels: 2 }),
        set({ cChannels: 3, paDetails: [0, 0, 0] }),
        set({ cMultipleItems: 1 }),
        set({ paDetails: [0.5] }),
        mixer.open({}, 0, 99, 0, mci.CALLBACK_WINDOW),
      ],
      [mci.MMSYSERR_INVALFLAG]: [
        set({}, 2),
        set({}, 0x100),
        mixer.getLineInfo(0, {}, 5),
        mixer.open({}, 0, null, 0, mci.CALLBACK_FUNCTION),
      ],
      [mci.MMSYSERR_NOTSUPPORTED]: [set({}, mci.MIXER_SETCONTROLDETAILSF_CUSTOM)],
      [mci.MIXERR_INVALLINE]: [
        mixer.getLineInfo(0, { dwDestination: 2 }),
        mixer.getLineControls(0, { dwLineID: 99, cControls: 1 }),
      ],
      [mci.MIXERR_INVALCONTROL]: [
        set({ dwControlID: 999 }),
        set({ dwControlID: waveControl(mixer, mci.MIXERCONTROL_CONTROLTYPE_PEAKMETER) }),
      ],
      [mci.MIXERR_INVALVALUE]: [set({ paDetails: [65_536] }), set({ paDetails: [-1] })],
    };
    for (const [code, given] of Object.entries(results)) expect(given).toEqual(given.map(() => Number(code)));
  });
});

describe('clients', () => {
  test('all are told of a change, each in its own way', async () => {
    const { engine, send } = testEngine();
    const { mixer } = engine;
    const { port1, port2 } = new MessageChannel();
    const counter = new Int32Array(new SharedArrayBuffer(4));
    const target = new EventTarget();
    const inWindow: MixerNotification[] = [];
    mixer.addWindows((handle) => (handle === 5 ? (each) => inWindow.push(each) : undefined));
    const thrower = () => expect.unreachable('one bad receiver');
    const callbacks = [
      [thrower, mci.CALLBACK_FUNCTION],
      [5, mci.CALLBACK_WINDOW],
      [port1, mci.CALLBACK_THREAD],
      [counter, mci.CALLBACK_EVENT],
      [target, mci.CALLBACK_EVENT],
      [null, mci.CALLBACK_WINDOW],
    ] as const;
    for (const [callback, kind] of callbacks) expect(mixer.open({}, 0, callback, 0, kind)).toBe(0);
    const [open, closed] = [listen(mixer), listen(mixer)];
    mixer.close(closed.hmx);

    const arrivals = Promise.all([once(port2, 'message'), once(target, 'mixerchange')]);
    await send('set mixer wave volume 10', 'set mixer wave volume 10');
    const change = { message: mci.MM_MIXM_CONTROL_CHANGE, lParam: waveControl(mixer) };
    expect((await arrivals)[0]).toMatchObject([change]);
    port1.close();
    await nextTurn();
    expect(open.heard).toEqual([{ ...change, wParam: open.hmx, dwInstance: 7 }]);
    expect([inWindow, counter[0], closed.heard]).toMatchObject([[change], 1, []]);
  });

  test('opens are folded into one, up to a limit', () => {
    const driver = new CanyonMixer({ setGain() {}, peak: () => [0, 0], isActive: () => false });
    const seen: number[][] = [];
    const mixer = new MixerManager(() => {});
    mixer.addDriver({
      mxdMessage(deviceId, dwUser, call) {
        seen.push([call.message, dwUser]);
        return driver.mxdMessage(deviceId, dwUser, call);
      },
    });
    const handles = Array.from({ length: MAX_MIXER_CLIENTS }, () => listen(mixer).hmx);
    expect(mixer.open({}, 0)).toBe(mci.MMSYSERR_ALLOCATED);
    for (const hmx of handles) mixer.close(hmx);
    expect(seen).toEqual([
      [mci.MXDM_INIT, 0],
      [mci.MXDM_GETNUMDEVS, 0],
      [mci.MXDM_OPEN, 0],
      [mci.MXDM_CLOSE, 1],
    ]);
  });

  test('a driver that fails to start, or to allocate, and an engine that has closed, each say so', async () => {
    const { engine } = testEngine();
    const { mixer } = engine;
    const failing = (failed: number, fail: () => number): MixerDriver => ({
      mxdMessage: (_id, _user, { message }) => (message === failed ? fail() : Number(message === mci.MXDM_GETNUMDEVS)),
    });
    mixer.addDriver(failing(mci.MXDM_INIT, () => mci.MMSYSERR_ERROR));
    mixer.addDriver(failing(mci.MXDM_OPEN, () => new ArrayBuffer(2 ** 52).byteLength));
    expect([mixer.open({}, 1), mixer.open({}, 2)]).toEqual([mci.MMSYSERR_NOTENABLED, mci.MMSYSERR_NOMEM]);
    await engine.close();
    expect(mixer.open({}, 0)).toBe(mci.MMSYSERR_NOTENABLED);
  });
});
