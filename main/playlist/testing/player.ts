import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { testLibrary } from '../../library/testing/library.js';
import { testEngine, type TestEngineOptions } from '../../testing/engine.js';
import type { PlayerNews } from '../changer.js';
import { Player } from '../player.js';

/** A player on the virtual clock, in a folder that holds `files`. Call it inside a test. */
export function testPlayer(files: TestEngineOptions['files'], options: TestEngineOptions = {}) {
  const rig = testEngine({ files, isManual: true, ...options });
  const { library } = testLibrary(':memory:');
  const player = new Player(rig.engine, library, rig.output.clock);
  onTestFinished(() => player.close());
  const news: PlayerNews[] = [];
  player.onNews((each) => news.push(each));

  /** Lets the player finish what it is doing, while no time passes. */
  async function settle(): Promise<void> {
    for (let turns = 0; turns < 4; turns++) {
      await nextTurn();
      // An empty change of loudness waits its turn behind all other work.
      await player.setLoudness({});
    }
  }

  return {
    ...rig,
    player,
    library,
    news,
    settle,
    open: (...names: string[]) => player.openFiles(names.map((name) => path.join(rig.folder, name))),
    /** `name mode position` of the player's device. */
    state(): string {
      const { file = '', mode, playback } = player.device ?? {};
      return mode ? `${path.basename(file)} ${mode} ${Math.round(playback?.positionMs ?? 0)}` : 'closed';
    },
    /** Time passes in steps, and the player acts only between them, as it would on a busy machine. */
    async listen(durationMs: number, stepMs = 100): Promise<void> {
      await settle();
      for (let leftMs = durationMs; leftMs > 0; leftMs -= stepMs) {
        await rig.advance(Math.min(stepMs, leftMs));
        await settle();
      }
    },
  };
}
