import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock } from '../common/clock.js';
import { Emitter } from '../common/emitter.js';
import { TaskQueue, type MaybePromise } from '../common/promises.js';
import type { Library } from '../library/library.js';
import type { Client } from '../mci/client.js';
import type { MciNotification } from '../mci/command.js';
import type { DeviceFault } from '../mci/dispatcher.js';
import { messageOf } from '../mci/errors.js';
import type { DeviceSnapshot } from '../mci/open-device.js';
import type { MciResult } from '../mci/reply.js';
import { Cursor } from './cursor.js';
import { Deck, isAtEnd, TitleFound, type Loudness, type PlayerEngine } from './deck.js';
import { Gapless } from './gapless.js';
import { gather } from './gather.js';
import { PlayerSettings, type PlayerValues } from './player-settings.js';
import { Playlist, type Entry, type Item } from './playlist.js';
import { ResumeKeeper } from './resume-keeper.js';

/** Further into an entry than this, Previous goes back to its start. */
const RESTART_AFTER_MS = 3000;
/** After any other fault, such as a lost sound device, the next entry would fare no better. */
const FAULTS_OF_A_FILE = /^MCIERR_(INVALID_FILE|FILE_)/;

/** What the user should hear of. */
export type PlayerNews =
  { kind: 'problem'; message: string } | { kind: 'resumed'; positionMs: number } | { kind: 'title'; file: string };

/** Plays the playlist on the device called `player`. All that it does to the device, it does by commands. */
export class Player {
  readonly playlist: Playlist;
  readonly #changed = new Emitter();
  readonly #news = new Emitter<PlayerNews>();
  /** The device, the current entry or a setting may have changed. */
  readonly onChange = this.#changed.on;
  readonly onNews = this.#news.on;
  readonly #settings: PlayerSettings;
  readonly #cursor: Cursor;
  readonly #client: Client;
  readonly #deck: Deck;
  readonly #gapless: Gapless;
  readonly #resume: ResumeKeeper;
  readonly #queue = new TaskQueue();
  readonly #guards: (() => MaybePromise<boolean>)[] = [];
  /** The play under way is the player's own. One sent from elsewhere may stop short, so nothing is joined to it. */
  #runsToEnd = false;
  #isEnding = false;
  #isReviewDue = false;
  #reviewedId: number | undefined;
  /** Grows with each choice of the user's, which ends any search for a playable entry. */
  #choiceCount = 0;

  constructor(
    private readonly engine: PlayerEngine,
    library: Library,
    clock: Clock,
  ) {
    this.playlist = new Playlist(library.playlists, 'player');
    this.#settings = new PlayerSettings(library.settings);
    this.#cursor = new Cursor(this.playlist, this.#settings);
    this.#client = engine.connect({ name: 'player' });
    this.#deck = new Deck(engine, this.#client, 'player');
    this.#resume = new ResumeKeeper(this.#deck, library.resumePoints, clock);
    this.#gapless = new Gapless(this.#deck, new Deck(engine, this.#client, 'player-next'), clock, {
      upcoming: () => (this.#runsToEnd && this.current ? this.#cursor.upcoming().next().value : undefined),
      tryOpen: async (deck, entry) => (await this.#open(deck, entry)) === undefined,
      requestReview: () => this.#requestReview(),
    });
    this.#client.onNotify((notification) => this.#notified(notification));
    this.playlist.onChange(() => this.#requestReview());
    engine.onFault((fault) => this.#faulted(fault));
    engine.onChange((id) => (id === this.#reviewedId || id === this.device?.id) && this.#requestReview());
  }

  get device(): DeviceSnapshot | undefined {
    return this.#deck.device;
  }

  get values(): Readonly<PlayerValues> {
    return this.#settings.values;
  }

  /** The entry that is open, or that Play would open. There is none while something else has the alias. */
  get current(): Entry | undefined {
    return !this.device || this.#deck.holdsOwnFile ? this.#cursor.current : undefined;
  }

  /** Sends any command as the player. */
  send(line: string): Promise<MciResult> {
    return this.#client.sendString(line);
  }

  /** Adds a question to ask before the device is replaced or the app quits. False keeps the device. */
  addGuard(mayClose: () => MaybePromise<boolean>): void {
    this.#guards.push(mayClose);
  }

  async mayClose(): Promise<boolean> {
    for (const guard of this.#guards) if (!(await guard())) return false;
    return true;
  }

  /**
   * Opens something other than a file, such as `cdaudio`, without playing it.
   * @returns False when a guard kept the device that was there.
   */
  openDevice(target: string): Promise<boolean> {
    return this.#choose(async () => {
      if (!(await this.#unload())) return false;
      await this.#deck.open(target);
      await this.#deck.setLoudness(this.values);
      return true;
    });
  }

  /** Adds files, folders and playlist files to the end of the playlist, and plays the first. */
  async openFiles(locations: readonly string[]): Promise<void> {
    const items = await this.#gather(locations);
    if (items.length === 0) return;
    const tail = this.playlist.entries.slice(-items.length);
    const isListed = items.every(({ location }, index) => location === tail[index]?.location);
    const entries = isListed ? tail : this.playlist.add(items);
    this.#cursor.startRound(entries[0]);
    await this.#choose(() => this.#playFirstOf(entries));
  }

  async addFiles(locations: readonly string[], beforeId?: number): Promise<void> {
    this.playlist.add(await this.#gather(locations), beforeId);
  }

  playEntry(id: number): Promise<void> {
    return this.#choose(async () => {
      const entry = this.playlist.byId(id);
      this.#cursor.startRound(entry);
      if (entry) await this.#playFirstOf(this.#cursor.startingAt(entry));
    });
  }

  play(): Promise<void> {
    return this.#inTurn(() => this.#play());
  }

  pause(): Promise<void> {
    return this.#inTurn(() => this.#pause());
  }

  toggle(): Promise<void> {
    return this.#inTurn(() => (this.#deck.isMoving ? this.#pause() : this.#play()));
  }

  stop(): Promise<void> {
    return this.#choose(() => this.#deck.stop());
  }

  next(): Promise<void> {
    return this.#choose(() => this.#playFirstOf(this.#cursor.beyond(1)));
  }

  previous(): Promise<void> {
    return this.#choose(() => {
      const isUnderWay = (this.device?.playback?.positionMs ?? 0) > RESTART_AFTER_MS;
      return isUnderWay || !this.hasEntry(-1) ? this.#seek(0) : this.#playFirstOf(this.#cursor.beyond(-1));
    });
  }

  hasEntry(direction: 1 | -1): boolean {
    return !this.#cursor.beyond(direction).next().done;
  }

  /** A playing device plays on from there. */
  seek(positionMs: number): Promise<void> {
    return this.#inTurn(() => this.#seek(positionMs));
  }

  seekBy(offsetMs: number): Promise<void> {
    return this.#inTurn(() => this.#seek((this.device?.playback?.positionMs ?? 0) + offsetMs));
  }

  setLoudness(changes: Partial<Loudness>): Promise<void> {
    return this.#inTurn(() => {
      this.#settings.update(changes);
      return this.#deck.setLoudness(this.values);
    });
  }

  setOrder(changes: Partial<Pick<PlayerValues, 'isShuffled' | 'repeat'>>): void {
    if (changes.isShuffled) this.#cursor.startRound(this.#cursor.current);
    this.#settings.update(changes);
    this.#requestReview();
  }

  /** Notes where it has got to, and closes the device. */
  async close(): Promise<void> {
    await this.#choose(() => this.#close());
  }

  #gather(locations: readonly string[]): Promise<Item[]> {
    return gather(locations, this.engine.registry, (message) => this.#news.emit({ kind: 'problem', message }));
  }

  async #inTurn<T>(task: () => Promise<T>): Promise<T> {
    try {
      return await this.#queue.run(task);
    } finally {
      this.#requestReview();
    }
  }

  #choose<T>(task: () => Promise<T>): Promise<T> {
    this.#choiceCount++;
    return this.#inTurn(task);
  }

  async #play(): Promise<void> {
    const device = this.device;
    if (device) {
      if (device.mode === 'paused') return void (await this.#deck.command('resume'));
      if (this.#deck.isMoving) return;
      if (isAtEnd(device)) await this.#deck.command('seek', 'to start');
      return this.#playToEnd();
    }
    const first = this.playlist.byId(this.#cursor.current?.id) ?? this.playlist.entries.at(0);
    if (first) await this.#playFirstOf(this.#cursor.startingAt(first));
  }

  async #pause(): Promise<void> {
    if (this.#deck.isMoving) await this.#deck.command('pause');
  }

  async #playToEnd(from?: number): Promise<void> {
    await this.#deck.command('play', from === undefined ? 'notify' : `from ${from} notify`);
    this.#runsToEnd = this.#deck.isMoving;
  }

  #seek(positionMs: number): Promise<void> {
    return this.#deck.atTime(positionMs, (position) =>
      this.device?.mode === 'playing' ? this.#playToEnd(position) : this.#deck.command('seek', `to ${position}`),
    );
  }

  async #unload(): Promise<boolean> {
    if (this.device && !(await this.mayClose())) return false;
    await this.#close();
    return true;
  }

  async #close(): Promise<void> {
    this.#resume.save();
    await this.#gapless.cancel();
    await this.#deck.close();
    this.#resume.save();
  }

  /** Returns why the entry did not open, and marks it with that. */
  async #open(deck: Deck, entry: Entry): Promise<unknown> {
    try {
      await deck.openFile(entry.location);
      await deck.setLoudness(this.values);
      this.#cursor.setUnplayable(entry, undefined);
      this.playlist.annotate(entry, { lengthMs: deck.device?.playback?.lengthMs });
      return undefined;
    } catch (error) {
      this.#cursor.setUnplayable(entry, messageOf(error));
      return error;
    }
  }

  async #playFirstOf(entries: Iterable<Entry>): Promise<void> {
    const choiceCount = this.#choiceCount;
    let isFirst = true;
    for (const entry of entries) {
      if (choiceCount !== this.#choiceCount || !(await this.#unload())) return;
      const error = await this.#open(this.#deck, entry);
      if (error === undefined) return this.#begin(entry);
      // The list shows the reason for each of the rest.
      if (isFirst && error instanceof TitleFound) this.#news.emit({ kind: 'title', file: error.file });
      else if (isFirst) this.#news.emit({ kind: 'problem', message: messageOf(error) });
      isFirst = false;
      await nextTurn();
    }
  }

  async #begin(entry: Entry): Promise<void> {
    this.#cursor.moveTo(entry);
    const positionMs = this.#resume.pointMs;
    if (positionMs === undefined) return this.#playToEnd();
    await this.#deck.atTime(positionMs, (position) => this.#playToEnd(position));
    this.#news.emit({ kind: 'resumed', positionMs });
  }

  #notified({ alias, status }: MciNotification): void {
    if (alias !== this.#deck.alias) return;
    this.#runsToEnd = false;
    const device = this.device;
    if (status === 'successful' && device && isAtEnd(device)) this.#ended();
  }

  #faulted({ alias, name, message }: DeviceFault): void {
    if (alias !== this.#deck.alias || !this.current || !FAULTS_OF_A_FILE.test(name)) return;
    this.#cursor.setUnplayable(this.current, message);
    this.#ended();
  }

  #ended(): void {
    const entry = this.current;
    if (!entry) return;
    if (this.device?.playback?.lengthMs === 0) this.#cursor.setUnplayable(entry, `"${entry.location}" is empty.`);
    const choiceCount = this.#choiceCount;
    this.#isEnding = true;
    this.#inBackground(async () => {
      this.#isEnding = false;
      if (choiceCount === this.#choiceCount) await this.#advance(entry);
      this.#requestReview();
    });
  }

  async #advance(ended: Entry): Promise<void> {
    this.#resume.save();
    const follower = await this.#gapless.takeOver();
    if (follower) {
      this.#cursor.moveTo(follower);
      this.#runsToEnd = this.#deck.isMoving;
      // A very short one may be over already.
      if (!this.#runsToEnd) this.#ended();
      return;
    }
    await nextTurn();
    await (this.#cursor.upcoming().next().value === ended ? this.#play() : this.#playFirstOf(this.#cursor.upcoming()));
  }

  #inBackground(task: () => Promise<void>): void {
    void (async () => this.#queue.run(task))().catch((error: unknown) =>
      this.#news.emit({ kind: 'problem', message: messageOf(error) }),
    );
  }

  /** Catches up with the device, which anyone may have sent a command to. */
  #requestReview(): void {
    if (this.#isReviewDue) return;
    this.#isReviewDue = true;
    const review = async (): Promise<void> => {
      this.#isReviewDue = false;
      const { id, playback } = this.device ?? {};
      this.#reviewedId = id;
      if (playback) this.#settings.update({ volume: playback.volume, isMuted: playback.isMuted });
      this.#resume.save();
      this.#changed.emit();
      if (!this.#isEnding) await this.#gapless.review();
    };
    setImmediate(() => this.#inBackground(review));
  }
}
