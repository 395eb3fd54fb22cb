import path from 'node:path';
import { _electron, type ElectronApplication, type Page } from 'playwright-core';
import { electronArguments, findElectron } from '../../scripts/runtime/electron.mjs';
import { isRunning, projectRoot, runProgram, temporaryFolder, waitFor } from './processes.js';
import type { Environment, Finished } from './processes.js';

const QUIT_TIMEOUT_MS = 15_000;

export const canyonCommand = path.join(projectRoot, 'bin', 'canyon.mjs');

export interface RunOptions {
  env?: Environment;
  cwd?: string;
  input?: string | Buffer;
}

export interface LaunchOptions {
  args?: string[];
  env?: Environment;
  cwd?: string;
  /** Switches for Chromium, such as `--use-fake-device-for-media-stream`. */
  switches?: string[];
}

export interface App {
  electron: ElectronApplication;
  /** Its CANYON_HOME. */
  home: string;
  /** The page of the window whose folder in renderer/ is `name`, once there is one. */
  window(name: string): Promise<Page>;
  /** Runs the `canyon` command with this app's home, display and sound server. */
  canyon(args: string[], options?: RunOptions): Promise<CanyonRun>;
  /** Sends commands over the socket and returns the last reply. Throws when one fails. */
  send(...commands: string[]): Promise<string>;
  /** What the main process has printed, and every uncaught error in its pages. */
  log(): string;
  close(): Promise<void>;
}

export interface CanyonRun extends Finished {
  /** stdout as JSON lines. */
  json(): Record<string, unknown>[];
}

/** A fresh home, and none of the developer's screen, speakers or session bus unless `env` names them. */
export function isolatedEnvironment(env: Environment = {}): Record<string, string> {
  const nowhere = path.join(temporaryFolder(), 'none');
  const merged = {
    ...process.env,
    DISPLAY: undefined,
    WAYLAND_DISPLAY: undefined,
    PULSE_SERVER: `unix:${nowhere}`,
    DBUS_SESSION_BUS_ADDRESS: `unix:path=${nowhere}`,
    CANYON_HOME: temporaryFolder(),
    ...env,
  };
  return Object.fromEntries(
    Object.entries(merged).filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
}

/** Runs the built `canyon` command to its end. */
export async function runCanyon(args: string[], { env, ...options }: RunOptions = {}): Promise<CanyonRun> {
  const run = await runProgram(process.execPath, [canyonCommand, ...args], {
    ...options,
    env: isolatedEnvironment(env),
  });
  const lines = run.stdout.split('\n').filter(Boolean);
  return { ...run, json: () => lines.map((line) => JSON.parse(line)) };
}

export function electronProgram(): string {
  const runtime = findElectron();
  if (!runtime) throw new Error('There is no Electron runtime. Run "npm run setup".');
  return runtime.program;
}

/** Starts the built app in real Electron. `env` must name a display. */
export async function launchApp({ args = [], switches = [], cwd, ...options }: LaunchOptions = {}): Promise<App> {
  const env = isolatedEnvironment(options.env);
  const electron = await _electron.launch({
    executablePath: electronProgram(),
    args: [...switches, ...electronArguments(args)],
    env,
    cwd,
    // Follow the app's own theme, which Playwright would otherwise force to light.
    colorScheme: null,
    timeout: 90_000,
  });
  const child = electron.process();
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (text) => (log += text));
  electron.context().on('weberror', (event) => (log += `Page error: ${event.error().stack}\n`));

  const canyon: App['canyon'] = (words, run = {}) => runCanyon(words, { cwd, ...run, env: { ...env, ...run.env } });
  return {
    electron,
    home: env.CANYON_HOME,
    canyon,
    log: () => log,
    async window(name) {
      const page = await waitFor(`the ${name} window`, () => {
        if (!isRunning(child)) throw new Error(`The app has exited:\n${log}`);
        return electron.windows().find((window) => window.url().includes(`/${name}/`));
      });
      await page.waitForLoadState();
      return page;
    },
    async send(...commands) {
      const run = await canyon(['send', '--json', '-'], { input: commands.join('\n') + '\n' });
      if (run.status !== 0) throw new Error(`canyon send failed:\n${run.stdout}${run.stderr}`);
      return String(run.json().findLast((line) => line.type === 'result')?.result);
    },
    async close() {
      // An app that is asking a question will not quit by itself.
      const timer = setTimeout(() => child.kill('SIGKILL'), QUIT_TIMEOUT_MS);
      if (isRunning(child)) await electron.close();
      clearTimeout(timer);
    },
  };
}
