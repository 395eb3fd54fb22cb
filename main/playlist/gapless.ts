import type { Clock } from '../common/clock.js';
import { hasPicture, type Deck } from './deck.js';
import type { Entry } from './playlist.js';
import { isNamedAsMovie } from './recognition.js';

/** Long enough to open a file on a disk that has gone to sleep. */
export const LEAD_MS = 8000;

export interface GaplessHost {
  /** The entry that would play next; undefined also when the play under way is not one that runs on. */
  upcoming(): Entry | undefined;
  /** Opens an entry, or marks it with the reason that it cannot be. False means that it is not to be joined. */
  tryOpen(deck: Deck, entry: Entry): Promise<boolean>;
  /** Asks for `review` to be called, in its turn. */
  requestReview(): void;
}

/** Opens the next entry under a second alias shortly before it is due, and has it start on the sample where this one ends. */
export class Gapless {
  /** `conditions` sums up what the joint was made for. It is made again when they change. */
  #joint: { entry: Entry; conditions: string; isMade: boolean } | undefined;
  #cancelTimer: (() => void) | undefined;

  constructor(
    private readonly deck: Deck,
    private readonly nextDeck: Deck,
    private readonly clock: Clock,
    private readonly host: GaplessHost,
  ) {}

  /** Makes, keeps or drops the joint, to suit what is playing now. */
  async review(): Promise<void> {
    this.#cancelTimer?.();
    const device = this.deck.device;
    const playback = device?.mode === 'playing' && !hasPicture(device) ? device.playback : undefined;
    if (!playback) return this.cancel();
    const { lengthMs, positionMs, speed, volume, isMuted } = playback;
    const waitMs = (lengthMs - positionMs) / speed - LEAD_MS;
    if (waitMs > 0) {
      this.#cancelTimer = this.clock.after(waitMs + 1, () => this.host.requestReview());
      return this.cancel();
    }
    const entry = this.host.upcoming();
    const conditions = `${speed} ${volume} ${isMuted}`;
    const joint = this.#joint;
    const isIntact = joint && (!joint.isMade || this.nextDeck.device?.mode === 'playing');
    if (isIntact && joint.entry === entry && joint.conditions === conditions) return;

    await this.cancel();
    // Movies are not joined: the next one's picture would have to wait unseen.
    if (!entry || isNamedAsMovie(entry.location)) return;
    this.#joint = { entry, conditions, isMade: false };
    if (await this.host.tryOpen(this.nextDeck, entry)) this.#joint.isMade = await this.#join();
    else this.host.requestReview();
    if (!this.#joint.isMade) await this.nextDeck.close();
  }

  /** Once the entry has ended: gives the follower the player's alias, and returns its entry. */
  async takeOver(): Promise<Entry | undefined> {
    const joint = this.#joint;
    if (!joint?.isMade || !this.nextDeck.device) return undefined;
    this.#joint = undefined;
    await this.deck.takeFrom(this.nextDeck);
    return joint.entry;
  }

  async cancel(): Promise<void> {
    if (!this.#joint) return;
    this.#joint = undefined;
    await this.nextDeck.close();
  }

  async #join(): Promise<boolean> {
    const [leader, follower] = [this.deck.device, this.nextDeck.device];
    if (leader?.mode !== 'playing' || !follower || hasPicture(follower)) return false;
    // Whatever refuses to be joined still plays, a moment after this one ends.
    return this.nextDeck.command('play', `after ${this.deck.alias} notify`).then(
      () => true,
      () => false,
    );
  }
}
