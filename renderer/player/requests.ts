// What the controls and keys ask for. The main process turns each into commands, and shows any error.
import type { MciResult } from '../../main/mci/reply.js';
import type { Repeat } from '../../main/playlist/player-settings.js';
import type { PlayerAction } from '../../preload/contract/player.js';
import { call } from '../shared/bridge.js';

const NEXT_REPEAT: Record<Repeat, Repeat> = { off: 'all', all: 'one', one: 'off' };

export const send = (line: string): Promise<MciResult> => call('player.send', { line });
export const act = (action: PlayerAction): Promise<void> => call('player.act', action);
export const setMuted = (isMuted: boolean): Promise<void> => call('player.setLoudness', { isMuted });
export const setShuffled = (isShuffled: boolean): Promise<void> => call('player.setOrder', { isShuffled });
export const cycleRepeat = (repeat: Repeat): Promise<void> => call('player.setOrder', { repeat: NEXT_REPEAT[repeat] });
export const setSpeed = (speed: number): Promise<MciResult> => send(`set player speed ${Math.round(speed * 1000)}`);
export const setVolume = (volume: number): Promise<void> => call('player.setLoudness', { volume });
export const turnVolume = (by: number): Promise<void> => call('player.turnVolume', { by });
export const seek = (positionMs: number): Promise<void> => call('player.seek', { positionMs });
