import type { Context } from '../context.js';
import { showPlayer } from './player.js';

async function playCd(context: Context): Promise<void> {
  const { player } = context;
  void showPlayer(context);
  // An empty drive stays open: its panel says what is missing, and notices a disc going in.
  if ((await player.openDevice('cdaudio')) && player.device?.playback) await player.play();
}

export function install(context: Context): void {
  const click = (): void => void context.notices.attempt(() => playCd(context));
  context.menus.add('file', [{ id: 'play-cd', label: 'Play &CD', accelerator: 'CmdOrCtrl+D', click }]);
}
