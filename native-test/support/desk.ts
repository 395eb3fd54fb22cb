import { afterAll, beforeAll } from 'vitest';
import { launchApp, runCanyon, type App, type CanyonRun, type LaunchOptions, type RunOptions } from './canyon.js';
import { startDisplay, type Display } from './display.js';
import { cleanUp, temporaryFolder, type Environment } from './processes.js';
import { startSoundServer, type SoundServer } from './sound-server.js';

/** A screen, speakers and a folder of one test file's own. */
export interface Desk {
  display: Display;
  speakers: SoundServer;
  /** For fixtures. It is the working folder of what the desk starts. */
  folder: string;
  env: Environment;
  /** Apps still running when the file ends are closed. */
  launchApp(options?: LaunchOptions): Promise<App>;
  runCanyon(args: string[], options?: RunOptions): Promise<CanyonRun>;
}

/** Call at the top of a test file. `display`, `speakers` and `env` are ready inside its tests and later hooks. */
export function useDesk({ display = true, rateHz = 48000 } = {}): Desk {
  const apps: App[] = [];
  const atDesk = <T extends RunOptions | LaunchOptions>(options?: T): T =>
    ({ cwd: desk.folder, ...options, env: { ...desk.env, ...options?.env } }) as T;
  const desk = {
    folder: temporaryFolder(),
    async launchApp(options) {
      const app = await launchApp(atDesk(options));
      apps.push(app);
      return app;
    },
    runCanyon: (args, options) => runCanyon(args, atDesk(options)),
  } as Desk;

  beforeAll(async () => {
    const [speakers, screen] = await Promise.all([startSoundServer({ rateHz }), display ? startDisplay() : undefined]);
    Object.assign(desk, { speakers, display: screen, env: { ...speakers.env, ...screen?.env } });
  });
  afterAll(async () => {
    await Promise.all(apps.map((app) => app.close()));
    await Promise.all([desk.speakers?.stop(), desk.display?.stop()]);
    cleanUp();
  });
  return desk;
}
