import { existsSync, readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

function findPackageRoot(): string {
  let folder = path.dirname(fileURLToPath(import.meta.url));
  while (!existsSync(path.join(folder, 'package.json')) && folder !== path.dirname(folder)) {
    folder = path.dirname(folder);
  }
  return folder;
}

/** The folder that holds Canyon's package.json, whether the code runs from source or from dist/. */
export const packageRoot: string = findPackageRoot();

export function packageVersion(): string {
  return (JSON.parse(readFileSync(path.join(packageRoot, 'package.json'), 'utf8')) as { version: string }).version;
}

/** The built form of `main/…/<name>.worker.ts`, to start as a thread or a process. */
export function workerFile(name: string): string {
  return path.join(packageRoot, 'dist', `${name}.worker.js`);
}

export function assetFile(...parts: string[]): string {
  return path.join(packageRoot, 'assets', ...parts);
}

/** Where all state lives: the database, the socket, plug-ins and unsaved takes. It may not exist yet. */
export function homeFolder(): string {
  const { CANYON_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (CANYON_HOME) return path.resolve(CANYON_HOME);
  if (process.platform === 'win32') return path.join(APPDATA ?? os.homedir(), 'Canyon');
  if (process.platform === 'darwin') return path.join(os.homedir(), 'Library', 'Application Support', 'Canyon');
  return path.join(XDG_CONFIG_HOME || path.join(os.homedir(), '.config'), 'canyon');
}
