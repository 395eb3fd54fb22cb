import type { Context } from '../context.js';

export function install(_context: Context): void {}
