import type { ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { encodePcm16, isAudible, soundFromPcm16, tone, type Sound, type ToneOptions } from './sound.js';
import { outputOf, runProgram, start, stop, temporaryFolder, waitFor, type Environment } from './processes.js';

const CHANNELS = 2;
const BYTES_PER_FRAME = CHANNELS * 2;

export interface Recording {
  /** Everything heard so far. */
  sound(): Sound;
  /** Resolves once `minimumMs` of sound has been heard in all, with the `performance.now()` at which it began. */
  waitForSound(minimumMs?: number): Promise<number>;
  /** Resolves once the sink has been quiet for the last `quietMs`, counted from this call, with when sound ended. */
  waitForSilence(quietMs?: number): Promise<number>;
  /** Lets what is on its way arrive, then ends the recording. */
  stop(): Promise<Sound>;
}

export interface SoundServer {
  /** What a program needs in order to play into the sink. Its default input hears the sink too. */
  env: Environment;
  rateHz: number;
  /** Resolves once the recorder is running. */
  record(): Promise<Recording>;
  /** Records what an action sets off: at least `soundMs` of sound, and then `quietMs` of silence. */
  hear(action: () => unknown, least?: { soundMs?: number; quietMs?: number }): Promise<Sound>;
  /** Plays a tone into the sink, as another program would. Resolves when it has ended. */
  playTone(options?: ToneOptions): Promise<void>;
  /** How many programs have the sink open for playing. */
  countPlayers(): Promise<number>;
  /** Starts the server again at the same address, after `stop`. */
  restart(): Promise<void>;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

async function record(env: Environment, format: string[], rateHz: number): Promise<Recording> {
  const recorder = start('parec', ['-d', 'out.monitor', '--latency-msec=5', ...format], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const chunks: Buffer[] = [];
  let partFrame = Buffer.alloc(0);
  let frames = 0;
  let audibleFrames = 0;
  let lastAudibleFrame = 0;
  let firstHeardAtMs = 0;
  let lastHeardAtMs = 0;
  recorder.stdout!.on('data', (data: Buffer) => {
    const bytes = Buffer.concat([partFrame, data]);
    const chunk = bytes.subarray(0, bytes.length - (bytes.length % BYTES_PER_FRAME));
    partFrame = bytes.subarray(chunk.length);
    chunks.push(chunk);
    frames += chunk.length / BYTES_PER_FRAME;
    if (!isAudible(soundFromPcm16(chunk, rateHz, CHANNELS))) return;
    lastHeardAtMs = performance.now();
    firstHeardAtMs ||= lastHeardAtMs;
    audibleFrames += chunk.length / BYTES_PER_FRAME;
    lastAudibleFrame = frames;
  });
  await waitFor('the recorder to start', () => frames > 0);

  const framesIn = (ms: number): number => (ms * rateHz) / 1000;
  const sound = (): Sound => soundFromPcm16(Buffer.concat(chunks), rateHz, CHANNELS);
  return {
    sound,
    async waitForSound(minimumMs = 0) {
      await waitFor(`${minimumMs} ms of sound`, () => audibleFrames > framesIn(minimumMs));
      return firstHeardAtMs;
    },
    async waitForSilence(quietMs = 300) {
      const from = frames;
      await waitFor('silence', () => frames - Math.max(from, lastAudibleFrame) >= framesIn(quietMs));
      return lastHeardAtMs;
    },
    async stop() {
      const enough = frames + framesIn(150);
      await waitFor('the end of the recording', () => frames >= enough || recorder.exitCode !== null);
      await stop(recorder);
      return sound();
    },
  };
}

/** A private PulseAudio server whose only sound card is a null sink. */
export async function startSoundServer({ rateHz = 48000 } = {}): Promise<SoundServer> {
  const folder = temporaryFolder();
  // The installed-package test plays as another user.
  fs.chmodSync(folder, 0o711);
  const socket = path.join(folder, 'pulse.sock');
  const env = { PULSE_SERVER: `unix:${socket}` };
  const clientEnv = { ...process.env, ...env };
  const format = ['--format=s16le', `--rate=${rateHz}`, `--channels=${CHANNELS}`];
  let server: ChildProcess;

  async function restart(): Promise<void> {
    const state = temporaryFolder();
    server = start(
      'pulseaudio',
      [
        ...['-n', '--daemonize=no', '--exit-idle-time=-1', '--use-pid-file=no', '--disable-shm=yes'],
        ...['-L', `module-null-sink sink_name=out rate=${rateHz} norewinds=1`],
        ...['-L', `module-native-protocol-unix auth-anonymous=1 socket=${socket}`],
      ],
      { env: { PATH: process.env.PATH, HOME: state, XDG_RUNTIME_DIR: state }, stdio: 'ignore' },
    );
    await waitFor('PulseAudio', async () => (await runProgram('pactl', ['info'], { env: clientEnv })).status === 0);
  }
  await restart();

  return {
    env,
    rateHz,
    restart,
    record: () => record(clientEnv, format, rateHz),
    async hear(action, { soundMs, quietMs } = {}) {
      const recording = await record(clientEnv, format, rateHz);
      await action();
      if (soundMs) await recording.waitForSound(soundMs);
      await recording.waitForSilence(quietMs);
      return recording.stop();
    },
    async playTone(options) {
      const input = encodePcm16(tone({ ...options, rateHz }));
      await outputOf('pacat', ['-d', 'out', '--latency-msec=200', ...format], { env: clientEnv, input });
    },
    async countPlayers() {
      const list = await outputOf('pactl', ['list', 'short', 'sink-inputs'], { env: clientEnv });
      return list.split('\n').filter(Boolean).length;
    },
    stop: (signal) => stop(server, signal),
  };
}
