import type { EngineOptions } from '../../engine.js';
import type { Context } from '../context.js';
import type { Windows } from '../windows.js';

/** Called before the engine exists and before Electron is ready. */
export function createWindowHost(_windows: Windows): EngineOptions['windows'] {
  return undefined;
}

export function install(_context: Context): void {}
