import type { Context } from '../context.js';
import type { AppWindow } from '../windows.js';

export function showPlayer({ windows }: Context): Promise<AppWindow> {
  return windows.show({ page: 'player', title: 'Canyon', width: 1040, height: 660, minWidth: 420, minHeight: 380, menu: 'bar' });
}
