import fs from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import { outputOf, projectRoot, runProgram, start, stop, waitFor, type Environment } from './processes.js';

export interface Display {
  /** What a program needs in order to open its windows here. */
  env: Environment;
  /** The whole screen as the X server has it, window frames and menus included. */
  screenshot(name?: string): Promise<PNG>;
  /** Real key presses, clicks and window queries. Returns what xdotool printed. */
  xdotool(...args: string[]): Promise<string>;
  stop(): Promise<void>;
}

/** Where a named screenshot is kept for people to look at. Git ignores the folder. */
export function screenshotFile(name: string): string {
  const folder = path.join(projectRoot, 'native-test', 'screenshots');
  fs.mkdirSync(folder, { recursive: true });
  return path.join(folder, `${name}.png`);
}

/** A private X server with a window manager. With `frameFolder`, it keeps its screen in a file there. */
export async function startDisplay({ width = 1440, height = 900, frameFolder = '' } = {}): Promise<Display> {
  // The pointer would be drawn into that file, over the pictures.
  const inFile = frameFolder ? ['-fbdir', frameFolder, '-nocursor'] : [];
  const screen = ['-screen', '0', `${width}x${height}x24`, ...inFile];
  const server = start('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', ...screen], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  let announced = '';
  server.stdout!.on('data', (text) => (announced += text));
  await waitFor('Xvfb to start', () => announced.endsWith('\n'));

  const env = { DISPLAY: `:${announced.trim()}`, WAYLAND_DISPLAY: undefined, XDG_SESSION_TYPE: 'x11' };
  const options = { env: { ...process.env, ...env } };
  const manager = start('openbox', ['--sm-disable'], { ...options, stdio: 'ignore' });
  await waitFor('openbox to start', async () => (await runProgram('xdotool', ['get_desktop'], options)).status === 0);

  return {
    env,
    async screenshot(name = 'screen') {
      const file = screenshotFile(name);
      const grab = ['-f', 'x11grab', '-draw_mouse', '0', '-i', env.DISPLAY, '-frames:v', '1'];
      await outputOf('ffmpeg', ['-v', 'error', '-y', ...grab, file]);
      return PNG.sync.read(fs.readFileSync(file));
    },
    xdotool: async (...args) => (await outputOf('xdotool', args, options)).trim(),
    async stop() {
      await stop(manager);
      await stop(server);
    },
  };
}
