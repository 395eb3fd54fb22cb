// Making and measuring sound. Levels run from 0 to 1, where 1 is full scale.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

export interface Sound {
  rateHz: number;
  channels: Float32Array[];
}

export interface ToneOptions {
  hz?: number;
  durationMs?: number;
  /** Peak levels of the two channels. */
  left?: number;
  right?: number;
  rateHz?: number;
}

export interface Span {
  startMs: number;
  durationMs: number;
}

/** About -54 dB: above dither, below anything a test plays. */
const AUDIBLE_LEVEL = 0.002;

const frameCount = (sound: Sound): number => sound.channels[0].length;
const msOf = (sound: Sound, frames: number): number => (frames * 1000) / sound.rateHz;
const audibleAt = (sound: Sound, frame: number): boolean =>
  sound.channels.some((samples) => Math.abs(samples[frame]) > AUDIBLE_LEVEL);

export function tone({
  hz = 440,
  durationMs = 1000,
  left = 0.5,
  right = 0.5,
  rateHz = 44100,
}: ToneOptions = {}): Sound {
  const length = Math.round((durationMs * rateHz) / 1000);
  const wave = (peak: number): Float32Array =>
    Float32Array.from({ length }, (_, frame) => peak * Math.sin((2 * Math.PI * hz * frame) / rateHz));
  return { rateHz, channels: [wave(left), wave(right)] };
}

export function soundFromPcm16(bytes: Buffer, rateHz: number, channelCount: number): Sound {
  const length = Math.floor(bytes.length / 2 / channelCount);
  const channels = Array.from({ length: channelCount }, () => new Float32Array(length));
  channels.forEach((samples, channel) => {
    for (let frame = 0; frame < length; frame++) {
      samples[frame] = bytes.readInt16LE((frame * channelCount + channel) * 2) / 32768;
    }
  });
  return { rateHz, channels };
}

export function encodePcm16(sound: Sound): Buffer {
  const count = sound.channels.length;
  const bytes = Buffer.alloc(frameCount(sound) * count * 2);
  sound.channels.forEach((samples, channel) =>
    samples.forEach((sample, frame) => bytes.writeInt16LE(Math.round(sample * 32767), (frame * count + channel) * 2)),
  );
  return bytes;
}

/** Writes a stereo tone in the format that the file's extension names. Returns `file`. */
export function writeTone(file: string, options?: ToneOptions): string {
  const sound = tone(options);
  const raw = ['-f', 's16le', '-ar', String(sound.rateHz), '-ac', '2', '-i', '-'];
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...raw, `file:${file}`], { input: encodePcm16(sound) });
  return file;
}

/** Decodes any file to stereo with the ffmpeg command. */
export function readSound(file: string, rateHz = 44100): Sound {
  fs.accessSync(file);
  const raw = ['-f', 's16le', '-ar', String(rateHz), '-ac', '2', '-'];
  const bytes = execFileSync('ffmpeg', ['-v', 'error', '-i', `file:${file}`, ...raw], { maxBuffer: 2 ** 30 });
  return soundFromPcm16(bytes, rateHz, 2);
}

export function slice(sound: Sound, fromMs: number, toMs = Infinity): Sound {
  const [from, to] = [fromMs, toMs].map((ms) => Math.round((ms * sound.rateHz) / 1000));
  return { rateHz: sound.rateHz, channels: sound.channels.map((samples) => samples.subarray(from, to)) };
}

export const isAudible = (sound: Sound): boolean => sound.channels[0].some((_, frame) => audibleAt(sound, frame));

/** The stretches of sound between silences of at least `gapMs`. */
export function bursts(sound: Sound, gapMs = 20): Span[] {
  const spans: Span[] = [];
  for (let frame = 0; frame < frameCount(sound); frame++) {
    if (!audibleAt(sound, frame)) continue;
    const atMs = msOf(sound, frame);
    const last = spans.at(-1);
    if (last && atMs - last.startMs - last.durationMs < gapMs) last.durationMs = msOf(sound, frame + 1) - last.startMs;
    else spans.push({ startMs: atMs, durationMs: msOf(sound, 1) });
  }
  return spans;
}

/** Without the silence at either end. */
export function trim(sound: Sound): Sound {
  const [{ startMs, durationMs } = { startMs: 0, durationMs: 0 }] = bursts(sound, Infinity);
  return slice(sound, startMs, startMs + durationMs);
}

/** Silences of at least `gapMs` between the first sound and the last. */
export function dropouts(sound: Sound, gapMs = 2): Span[] {
  const spans = bursts(sound, gapMs);
  return spans.slice(1).map((next, index) => {
    const startMs = spans[index].startMs + spans[index].durationMs;
    return { startMs, durationMs: next.startMs - startMs };
  });
}

/** From the first sound to the last. */
export const lengthMs = (sound: Sound): number => msOf(sound, frameCount(trim(sound)));

/** The time for which there was sound, so a dropout on a busy machine does not add to it. */
export const soundingMs = (sound: Sound): number => bursts(sound, 2).reduce((sum, span) => sum + span.durationMs, 0);

/** Each channel's RMS level. A sine's is its peak × 0.707. */
export function levels(sound: Sound): number[] {
  return sound.channels.map((samples) =>
    Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / Math.max(1, samples.length)),
  );
}

export function peaks(sound: Sound): number[] {
  return sound.channels.map((samples) => samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0));
}

/**
 * When the wave jumps, in milliseconds. A jump is a second difference above `threshold`;
 * a half-scale sine stays under the default up to about 1.4 kHz.
 */
export function clicks(sound: Sound, threshold = 0.02): number[] {
  const times: number[] = [];
  for (let frame = 2; frame < frameCount(sound); frame++) {
    const jumps = sound.channels.some((s) => Math.abs(s[frame] - 2 * s[frame - 1] + s[frame - 2]) > threshold);
    if (jumps && msOf(sound, frame) - (times.at(-1) ?? -Infinity) > 1) times.push(msOf(sound, frame));
  }
  return times;
}
