import { existsSync } from 'node:fs';
import { Emitter } from '../common/emitter.js';
import { extensionOf } from '../common/file-names.js';
import type { MaybePromise } from '../common/promises.js';
import type { Notices } from './notices.js';

/** Takes a kind of file that is not for the player. */
export interface FileOpener {
  /** For the Open dialog: "Scripts". */
  name: string;
  /** In lower case, without dots. */
  extensions: string[];
  /** What it throws is shown to the user. */
  open(file: string): MaybePromise<unknown>;
}

/** Routes the files that are double-clicked, dropped or chosen. */
export class FileOpeners {
  readonly openers: FileOpener[] = [];
  readonly #opened = new Emitter<string>();
  /** Gets the first file of each request, once it has been dealt with, if it exists. */
  readonly onOpened = this.#opened.on;

  constructor(
    private readonly notices: Notices,
    private readonly play: (files: string[]) => Promise<unknown>,
  ) {}

  add(opener: FileOpener): void {
    this.openers.push(opener);
  }

  openerOf(file: string): FileOpener | undefined {
    return this.openers.find(({ extensions }) => extensions.includes(extensionOf(file)));
  }

  /** Whatever no opener takes goes to the player. */
  async open(files: string[]): Promise<void> {
    const media = files.filter((file) => !this.openerOf(file));
    await Promise.all([
      media.length > 0 && this.notices.attempt(() => this.play(media)),
      ...files.map((file) => this.notices.attempt(() => this.openerOf(file)?.open(file))),
    ]);
    if (files.length > 0 && existsSync(files[0])) this.#opened.emit(files[0]);
  }
}
