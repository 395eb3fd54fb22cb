import fs from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { quote } from '../../main/mci/tokens.js';
import { Container } from '../../main/media/mmm/read/container.js';
import { readMovie } from '../../main/media/mmm/read/movie.js';
import { testEngine } from '../../main/testing/engine.js';

const corpus = process.env.CANYON_SHARED && path.join(process.env.CANYON_SHARED, 'corpus-legacy');
const { files = [] } = corpus ? JSON.parse(fs.readFileSync(path.join(corpus, 'manifest.json'), 'utf8')) : {};
const entries = files.filter((entry) => entry.path.startsWith('mmm/'));

function factsOf(file: string) {
  const movie = readMovie(file);
  const count = (kind: string) => [...movie.cast.values()].filter((member) => member?.kind === kind).length;
  const container = new Container(fs.readFileSync(file));
  const sound = movie.cast.get(94);
  return {
    frames: movie.frames.length,
    stageWidth: movie.width,
    stageHeight: movie.height,
    stageColourIndex: movie.stageColour,
    defaultFps: movie.framesPerSecond,
    tempoByteOfFrame1: movie.frames[0].tempo,
    tocEntries: container.entryCount,
    castSlots: movie.cast.size,
    bitmaps: count('bitmap'),
    sounds: count('sound'),
    texts: count('text'),
    palettes: count('palette'),
    labels: movie.labels.length,
    scripts: movie.scripts.length,
    transitionTypes: [...new Set(movie.frames.flatMap((frame) => frame.transition?.type ?? []))].sort((a, b) => a - b),
    movieName: movie.name,
    firstLabels: Object.fromEntries(movie.labels.map(({ key, text }) => [text, key])),
    sound94: sound?.kind === 'sound' && {
      name: container.find('snd ', 1024 + 94).name.bytes.toString(),
      rateHz: sound.sampleRateHz,
      samples: sound.frameCount,
    },
  };
}

describe.skipIf(!corpus)('the Multimedia Movie corpus', () => {
  test.each(entries.filter((entry) => entry.kind !== 'rendering'))(
    '$path matches the manifest and plays through',
    async ({ path: name, expected }) => {
      const file = path.join(corpus, name);
      expect(factsOf(file)).toMatchObject(expected);

      const { send, heard } = testEngine({ sampleRateHz: 44_100 });
      expect(await send(`open ${quote(file)} alias m`, 'capability m device type')).toBe('animation');
      expect(await send('status m length')).toBe(String(expected.frames));
      expect(await send('where m source')).toBe(`0 0 ${expected.stageWidth} ${expected.stageHeight}`);
      expect(await send('play m wait', 'status m position')).toBe(String(expected.frames - 1));
      expect(heard().left.some((sample) => Math.abs(sample) > 0.1)).toBe(expected.sounds > 0);
    },
  );

  test.each(entries.filter((entry) => entry.kind === 'rendering'))('$path is what capture saves', async (entry) => {
    const { send, folder } = testEngine();
    const movie = quote(path.join(corpus, entry.source.derivedFrom));
    // The manifest counts frames from 1, as Director does.
    await send(`open ${movie} alias m`, `seek m to ${entry.expected.frame - 1} wait`, 'capture m as frame.png');
    const [ours, theirs] = [path.join(folder, 'frame.png'), path.join(corpus, entry.path)].map((file) =>
      PNG.sync.read(fs.readFileSync(file)),
    );
    expect(ours.data.equals(theirs.data)).toBe(true);
  });
});
