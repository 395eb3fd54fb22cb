import { describe, expect, test } from 'vitest';
import { parseMovie } from './read/movie.js';
import { SOUND_RATE_HZ, SoundTrack } from './sound-track.js';
import { buildMovie } from './testing/build-movie.js';
import { sound, tone } from './testing/members.js';
import { openMovie } from './testing/open-movie.js';
import { buildTimeline, CLICK_WAIT_MS } from './timeline.js';

const timelineOf = (frames, cast = []) => buildTimeline(parseMovie(buildMovie({ cast, frames })));

describe('the tempo channel, in a movie of 10 frames a second', () => {
  const cast = [tone(440, 1), tone(440, 0.4, { loops: true })];
  test.each([
    ['a rate holds until the next', [{}, { tempo: 20 }, {}, { tempo: 2 }], [100, 50, 50, 500]],
    ['a hold is for one frame', [{ tempo: 253 }, {}], [3000, 100]],
    ['a wait for a click has a fixed length', [{ tempo: 128 }, {}], [CLICK_WAIT_MS, 100]],
    ['a wait for sound 1', [{ sounds: [1] }, { sounds: [1], tempo: 135 }], [100, 900]],
    ['a wait for sound 2', [{ sounds: [2, 1], tempo: 134 }], [1000]],
    [
      'a wait for a loop ends with its pass',
      [
        { sounds: [2], tempo: 255 },
        { sounds: [2], tempo: 135 },
      ],
      [1000, 200],
    ],
    ['a wait for no sound, or for a video', [{ tempo: 135 }, { tempo: 140 }], [100, 100]],
    ['a transition comes on top', [{ transition: { type: 1, quarterSeconds: 2 }, tempo: 255 }], [1500]],
  ])('%s', (_, frames, expected) => {
    const { startsMs } = timelineOf(frames, cast);
    expect(frames.map((_, frame) => Math.round(startsMs[frame + 1] - startsMs[frame]))).toEqual(expected);
  });
});

describe('the sound channels', () => {
  const FRAME = SOUND_RATE_HZ / 10;
  const level = (value: number, seconds: number, options = {}) => sound(Array(11_025 * seconds).fill(value), options);
  const render = (track: SoundTrack) => {
    const samples = new Float32Array(2 * SOUND_RATE_HZ);
    return samples.subarray(0, 2 * track.read(samples));
  };
  /** The left side's level in the middle of each frame. */
  const levels = (frames, cast) => {
    const samples = render(new SoundTrack(timelineOf(frames, cast)));
    expect(samples.length).toBe(2 * FRAME * frames.length);
    return frames.map((_, frame) => Math.round(samples[2 * FRAME * frame + FRAME] * 100) / 100);
  };
  const holding = (...numbers: number[]) => numbers.map((number) => ({ sounds: [number] }));

  test('a sound starts when its number appears and stops when it goes', () => {
    expect(levels(holding(0, 1, 1, 0, 1, 2), [level(0.5, 1), level(0.25, 1)])).toEqual([0, 0.5, 0.5, 0, 0.5, 0.25]);
  });

  test('a sound plays once, unless it has a loop', () => {
    expect(levels(holding(1, 1, 1), [level(0.5, 0.2)])).toEqual([0.5, 0.5, 0]);
    expect(levels(holding(1, 1, 1), [level(0.5, 0.2, { loop: [100, 2205] })])).toEqual([0.5, 0.5, 0.5]);
  });

  test('the two channels mix', () =>
    expect(levels([{ sounds: [1, 2] }], [level(0.5, 1), level(0.25, 1)])).toEqual([0.75]));

  test.each([
    ['a standard header', { encoding: 0 }, 0.5],
    ['format 1', { format: 1 }, 0.5],
    ['16 bits', { bits: 16 }, 0.5],
    ['compression, which is silent', { encoding: 0xfe }, 0],
  ])('a sound with %s', (_, options, expected) =>
    expect(levels(holding(1), [level(0.5, 1, options)])).toEqual([expected]),
  );

  test('stereo at the mixing rate comes out sample for sample', () => {
    const samples = [0.5, -0.25, 0.125, 0.75];
    const cast = [sound(samples, { channels: 2, bits: 16, rateHz: SOUND_RATE_HZ })];
    expect([...render(new SoundTrack(timelineOf(holding(1), cast))).subarray(0, 6)]).toEqual([...samples, 0, 0]);
  });

  test('a fractional rate keeps its pitch, and a seek gives the same samples', () => {
    const track = new SoundTrack(timelineOf(holding(1, 1, 1), [tone(1000, 1, { rateHz: 11_127.27 })]));
    const whole = render(track);
    for (let frame = 100; frame < 10_000; frame += 97) {
      expect(Math.abs(whole[2 * frame] - 0.4 * Math.sin((2 * Math.PI * 1000 * frame) / SOUND_RATE_HZ))).toBeLessThan(
        0.01,
      );
    }
    track.seek(5001);
    expect(render(track)).toEqual(whole.subarray(10_002));
  });

  test('a movie has a sound track only if its score plays a sound', () => {
    const cast = [tone(440, 0.1)];
    expect(openMovie({ cast }).source.info.sounds).toEqual([]);
    expect(openMovie({ cast, frames: holding(1) }).source.info.sounds).toHaveLength(1);
  });
});
