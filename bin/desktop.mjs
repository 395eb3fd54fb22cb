import { spawn } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import { electronArguments, FALLBACK_NOTICE, findElectron, installElectron } from '../scripts/runtime/electron.mjs';
import { say } from '../scripts/runtime/project.mjs';

const hasDisplay = () => process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Runs the desktop app until it quits, and returns its exit status. */
export async function main(args) {
  if (!hasDisplay()) {
    say('there is no display to open a window on (neither DISPLAY nor WAYLAND_DISPLAY is set).');
    say(`"canyon run" plays without one: canyon run -c 'play song.mp3 wait'`);
    return 1;
  }
  const runtime = findElectron() ?? (await installElectron());
  if (runtime.isFallback) say(FALLBACK_NOTICE);

  // Terminals inside Electron-based editors set this, and it would turn the app into plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const app = spawn(runtime.program, electronArguments(args), { stdio: 'inherit', env });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => app.kill(signal));
  const [status, signal] = await once(app, 'exit');
  return status ?? 128 + os.constants.signals[signal];
}
