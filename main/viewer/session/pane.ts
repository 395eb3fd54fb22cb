import { MciError } from '../../mci/errors.js';
import { Player } from '../commands/player.js';
import type { MediaPane } from '../title/content.js';
import type { Title } from '../title/title.js';
import type { TitleSession } from './session.js';
import { checkDeviceType } from './title-surroundings.js';
import type { PaneAction } from './view.js';

/** A media pane in a topic. Its device is open from when a window first draws it until the topic is left. */
export class Pane {
  #player: Player | undefined;
  #opening: Promise<Player> | undefined;
  #isClosed = false;

  constructor(
    private readonly session: TitleSession,
    private readonly title: Title,
    private readonly settings: MediaPane,
  ) {}

  /** Returns the id of its device. */
  async open(): Promise<number> {
    return (await (this.#opening ??= this.#open())).deviceId;
  }

  async act(action: PaneAction): Promise<void> {
    const player = await this.#opening;
    if (!player) return;
    const wasPlaying = (await player.mode()) === 'playing';
    if (action.type === 'seek') await player.send('seek', `to ${Math.floor(action.positionMs)}`);
    if (action.type === 'pause') await player.send('pause');
    else if (action.type === 'play' || wasPlaying) await this.#play(player);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#player?.close();
  }

  async #open(): Promise<Player> {
    const { file: written, device, startsAtOnce } = this.settings;
    checkDeviceType(device ?? '');
    const file = await this.session.files.locate(this.title, written);
    if (!file) throw new MciError('FILE_NOT_FOUND', `"${written}" is neither in this title nor in its folder.`);
    if (this.#isClosed) throw new MciError('NO_WINDOW', 'The topic has been left.');
    const player = (this.#player = new Player(this.session.connect()));
    await player.open(file, { device });
    await player.send('set', 'time format milliseconds');
    if (startsAtOnce) await this.#play(player);
    return player;
  }

  async #play(player: Player): Promise<void> {
    const isAtEnd = (await player.send('status', 'position')) === (await player.send('status', 'length'));
    await player.send('play', `${isAtEnd ? 'from 0' : ''} ${this.settings.repeats ? 'repeat' : ''}`);
  }
}
