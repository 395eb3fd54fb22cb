import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { factsOf } from '../../main/cli/file-facts.js';
import { MciError } from '../../main/mci/errors.js';
import { testEngine } from '../../main/testing/engine.js';

interface Entry {
  path: string;
  expect: 'plays' | 'parses' | 'refused';
  facts: Record<string, number | undefined>;
}

const corpus = path.join(process.env.CANYON_SHARED ?? '', 'corpus');
const manifest: Entry[] = process.env.CANYON_SHARED
  ? JSON.parse(fs.readFileSync(path.join(corpus, 'manifest.json'), 'utf8'))
  : [];
/** Compressed sound is padded by up to a few of its frames. */
const PADDING_MS = 120;

describe.skipIf(manifest.length === 0)('canyon info on the corpus', () => {
  test.each(manifest)('$path', async ({ path: name, expect: outcome, facts }) => {
    const asked = factsOf(path.join(corpus, name), testEngine().engine);
    if (outcome !== 'plays') return expect(asked).rejects.toBeInstanceOf(MciError);
    const { durationMs = NaN, frames, width, height, tracks } = await asked;
    expect({ frames, width, height, tracks }).toEqual({
      // FFmpeg's count leaves out an AVI's empty frames, and takes in the ring frame that loops a FLIC.
      frames: frames === facts.headerFrames ? frames : facts.frames,
      width: facts.width,
      height: facts.height,
      tracks: facts.trackCount ?? facts.tracks,
    });
    if (facts.durationMs !== undefined) expect(Math.abs(durationMs - facts.durationMs)).toBeLessThan(PADDING_MS);
  });
});
