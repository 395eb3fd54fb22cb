import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock } from '../common/clock.js';
import { Emitter } from '../common/emitter.js';
import { TaskQueue, type MaybePromise } from '../common/promises.js';
import type { Library } from '../library/library.js';
import type { Client } from '../mci/client.js';
import type { MciNotification } from '../mci/command.js';
import type { DeviceFault } from '../mci/dispatcher.js';
import { MciError, messageOf } from '../mci/errors.js';
import type { DeviceSnapshot } from '../mci/open-device.js';
import { Cursor } from './cursor.js';
import { Deck, isAtEnd, type PlayerEngine } from './deck.js';
import { Gapless } from './gapless.js';
import { PlayerSettings } from './player-settings.js';
import { Playlist, type Entry } from './playlist.js';
import { recognise, TitleFound } from './recognition.js';
import { ResumeKeeper } from './resume-keeper.js';

/** After any other fault, such as a lost sound device, the next entry would fare no better. */
const FAULTS_OF_A_FILE = /^MCIERR_(INVALID_FILE|FILE_)/;

/** What the user should hear of. */
export type PlayerNews =
  { kind: 'problem'; message: string } | { kind: 'resumed'; positionMs: number } | { kind: 'title'; file: string };

/** Like a record changer: puts entries on the deck, and the next one when each ends. Its work is done in turns. */
export class Changer {
  readonly playlist: Playlist;
  readonly settings: PlayerSettings;
  readonly cursor: Cursor;
  readonly deck: Deck;
  readonly changed = new Emitter();
  readonly news = new Emitter<PlayerNews>();
  readonly guards: (() => MaybePromise<boolean>)[] = [];
  readonly preparations: ((device: DeviceSnapshot) => MaybePromise<unknown>)[] = [];
  readonly #gapless: Gapless;
  readonly #resume: ResumeKeeper;
  readonly #queue = new TaskQueue();
  /** The play under way is the player's own. One sent from elsewhere may stop short, so nothing is joined to it. */
  #runsToEnd = false;
  #isEnding = false;
  #isReviewDue = false;
  #reviewedId: number | undefined;
  /** Grows with each choice of the user's, which ends any search for a playable entry. */
  #choiceCount = 0;

  constructor(
    private readonly engine: PlayerEngine,
    client: Client,
    library: Library,
    clock: Clock,
  ) {
    this.playlist = new Playlist(library.playlists, 'player');
    this.settings = new PlayerSettings(library.settings);
    this.cursor = new Cursor(this.playlist, this.settings);
    this.deck = new Deck(engine, client, 'player');
    this.#resume = new ResumeKeeper(this.deck, library.resumePoints, clock);
    this.#gapless = new Gapless(this.deck, new Deck(engine, client, 'player-next'), clock, {
      upcoming: () => (this.#runsToEnd && this.current ? this.cursor.upcoming().next().value : undefined),
      tryOpen: (deck, entry) => this.#openFollower(deck, entry),
      requestReview: () => this.requestReview(),
    });
    client.onNotify((notification) => this.#notified(notification));
    this.playlist.onChange(() => this.requestReview());
    engine.onFault((fault) => this.#faulted(fault));
    engine.onChange((id) => (id === this.#reviewedId || id === this.deck.device?.id) && this.requestReview());
  }

  get current(): Entry | undefined {
    return !this.deck.device || this.deck.holdsOwnFile ? this.cursor.current : undefined;
  }

  async inTurn<T>(task: () => Promise<T>): Promise<T> {
    try {
      return await this.#queue.run(task);
    } finally {
      this.requestReview();
    }
  }

  /** A turn that overrules what the changer was about to do. */
  choose<T>(task: () => Promise<T>): Promise<T> {
    this.#choiceCount++;
    return this.inTurn(task);
  }

  /** Catches up with the device, which anyone may have sent a command to. */
  requestReview(): void {
    if (this.#isReviewDue) return;
    this.#isReviewDue = true;
    setImmediate(() => this.#inBackground(() => this.#review()));
  }

  async mayClose(): Promise<boolean> {
    for (const guard of this.guards) if (!(await guard())) return false;
    return true;
  }

  /** Returns false when a guard keeps the device. */
  async unload(): Promise<boolean> {
    if (this.deck.device && !(await this.mayClose())) return false;
    await this.close();
    return true;
  }

  async close(): Promise<void> {
    this.#resume.save();
    await this.#gapless.cancel();
    await this.deck.close();
    this.#resume.save();
  }

  /** Readies a device that has just opened. */
  async prepare(deck: Deck): Promise<void> {
    await deck.setLoudness(this.settings.values);
    for (const prepare of this.preparations) if (deck.device) await prepare(deck.device);
  }

  /** Plays the first of these that opens, and marks those before it with their reasons. */
  async playFirstOf(entries: Iterable<Entry>): Promise<void> {
    const choiceCount = this.#choiceCount;
    let isFirst = true;
    for (const entry of entries) {
      if (choiceCount !== this.#choiceCount) return;
      const outcome = await this.#open(this.deck, entry, () => this.unload());
      if (outcome === 'opened') return this.#begin(entry);
      if (outcome === 'kept') return;
      // The list shows the reason for each of the rest.
      if (isFirst && outcome instanceof TitleFound) this.news.emit({ kind: 'title', file: outcome.file });
      else if (isFirst) this.news.emit({ kind: 'problem', message: outcome.message });
      isFirst = false;
      await nextTurn();
    }
  }

  /** @param from In the device's time format. Left out, it plays on, or from the start once it has ended. */
  async playToEnd(from?: number): Promise<void> {
    const { deck } = this;
    if (from === undefined && deck.device && isAtEnd(deck.device)) await deck.command('seek', 'to start');
    await deck.command('play', from === undefined ? 'notify' : `from ${from} notify`);
    this.#runsToEnd = deck.isMoving;
  }

  /**
   * Returns why the entry did not open, and marks it with that.
   * @param makeRoom Clears the deck once the entry looks playable. False keeps what is there.
   */
  async #open(deck: Deck, entry: Entry, makeRoom?: () => Promise<boolean>): Promise<'opened' | 'kept' | MciError> {
    try {
      const recognised = await recognise(entry.location, this.engine.registry);
      if (makeRoom && !(await makeRoom())) return 'kept';
      await deck.openFile(recognised);
      await this.prepare(deck);
      this.cursor.setUnplayable(entry, undefined);
      this.playlist.annotate(entry, { lengthMs: deck.device?.playback?.lengthMs });
      return 'opened';
    } catch (error) {
      this.cursor.setUnplayable(entry, messageOf(error));
      return MciError.from(error);
    }
  }

  /** A joint starts at the first sample, which will not do for a file that was left part of the way through. */
  async #openFollower(deck: Deck, entry: Entry): Promise<boolean> {
    if ((await this.#open(deck, entry)) !== 'opened') return false;
    return entry === this.current || this.#resume.pointMsOf(deck) === undefined;
  }

  async #begin(entry: Entry): Promise<void> {
    this.cursor.moveTo(entry);
    const positionMs = this.#resume.pointMsOf(this.deck);
    if (positionMs === undefined) return this.playToEnd();
    await this.deck.atTime(positionMs, (position) => this.playToEnd(position));
    this.news.emit({ kind: 'resumed', positionMs });
  }

  #notified({ alias, status }: MciNotification): void {
    if (alias !== this.deck.alias) return;
    this.#runsToEnd = false;
    const { device } = this.deck;
    if (status === 'successful' && device && isAtEnd(device)) this.#ended();
  }

  #faulted({ alias, name, message }: DeviceFault): void {
    if (alias !== this.deck.alias || !this.current || !FAULTS_OF_A_FILE.test(name)) return;
    this.cursor.setUnplayable(this.current, message);
    this.#ended();
  }

  #ended(): void {
    const entry = this.current;
    if (!entry) return;
    // With repeat on, an empty file would go round for ever.
    if (this.deck.device?.playback?.lengthMs === 0) this.cursor.setUnplayable(entry, `"${entry.location}" is empty.`);
    const choiceCount = this.#choiceCount;
    this.#isEnding = true;
    this.#inBackground(async () => {
      await nextTurn();
      this.#isEnding = false;
      this.requestReview();
      if (choiceCount === this.#choiceCount) await this.#advance(entry);
    });
  }

  async #advance(ended: Entry): Promise<void> {
    this.#resume.save();
    const follower = await this.#gapless.takeOver();
    if (follower) {
      this.cursor.moveTo(follower);
      this.#runsToEnd = this.deck.isMoving;
      // A very short one may be over already.
      if (!this.#runsToEnd) this.#ended();
    } else if (this.deck.holdsOwnFile && this.cursor.upcoming().next().value === ended) await this.playToEnd();
    else await this.playFirstOf(this.cursor.upcoming());
  }

  async #review(): Promise<void> {
    this.#isReviewDue = false;
    const { id, playback } = this.deck.device ?? {};
    this.#reviewedId = id;
    if (playback) this.settings.update({ volume: playback.volume, isMuted: playback.isMuted });
    this.#resume.save();
    this.changed.emit();
    if (!this.#isEnding) await this.#gapless.review();
  }

  #inBackground(task: () => Promise<void>): void {
    Promise.resolve(this.#queue.run(task)).catch((error: unknown) =>
      this.news.emit({ kind: 'problem', message: messageOf(error) }),
    );
  }
}
