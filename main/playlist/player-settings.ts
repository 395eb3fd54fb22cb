import { FULL_VOLUME } from '../common/pure/playback.js';
import type { NamedValues } from '../library/named-values.js';
import { type Loudness } from './deck.js';

export const REPEATS = ['off', 'all', 'one'] as const;
export type Repeat = (typeof REPEATS)[number];

export interface PlayerValues extends Loudness {
  isShuffled: boolean;
  repeat: Repeat;
  currentId: number | undefined;
}

const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';
const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isRepeat = (value: unknown): value is Repeat => REPEATS.includes(value as Repeat);

/** What the player keeps from one start to the next. */
export class PlayerSettings {
  #values: PlayerValues;

  constructor(private readonly stored: NamedValues) {
    this.#values = {
      volume: Math.min(FULL_VOLUME, stored.get('player.volume', isCount) ?? FULL_VOLUME),
      isMuted: stored.get('player.isMuted', isBoolean) ?? false,
      isShuffled: stored.get('player.isShuffled', isBoolean) ?? false,
      repeat: stored.get('player.repeat', isRepeat) ?? 'off',
      currentId: stored.get('player.currentId', isCount),
    };
  }

  get values(): Readonly<PlayerValues> {
    return this.#values;
  }

  update(changes: Partial<PlayerValues>): void {
    for (const [name, value] of Object.entries(changes)) {
      if (value !== this.#values[name as keyof PlayerValues]) this.stored.set(`player.${name}`, value);
    }
    this.#values = { ...this.#values, ...changes };
  }
}
