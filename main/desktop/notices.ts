import { Emitter } from '../common/emitter.js';
import type { MaybePromise } from '../common/promises.js';
import { messageOf } from '../mci/errors.js';

/** A hint goes away by itself, and so does information that asks no question. */
export type NoticeKind = 'error' | 'warning' | 'info' | 'hint';

/** A message as the window shows it. */
export interface Notice {
  id: number;
  kind: NoticeKind;
  message: string;
  /** The labels of its buttons. */
  actions: string[];
}

export interface NoticeAction {
  label: string;
  run(): MaybePromise<unknown>;
}

const MAX_NOTICES = 4;

/** Messages for the user. They are kept here, so one that comes before the window does is still seen. */
export class Notices {
  readonly #changed = new Emitter();
  readonly onChange = this.#changed.on;
  #shown: { id: number; kind: NoticeKind; message: string; actions: NoticeAction[] }[] = [];
  #lastId = 0;

  list(): Notice[] {
    return this.#shown.map((notice) => ({ ...notice, actions: notice.actions.map(({ label }) => label) }));
  }

  get hasError(): boolean {
    return this.#shown.some(({ kind }) => kind === 'error');
  }

  /** Returns its id. */
  show(kind: NoticeKind, message: string, actions: NoticeAction[] = []): number {
    const others = this.#shown.filter((notice) => notice.message !== message);
    // A question stays until it is answered.
    const stale = others.length >= MAX_NOTICES && others.find((notice) => notice.actions.length === 0);
    this.#shown = [...others.filter((notice) => notice !== stale), { id: ++this.#lastId, kind, message, actions }];
    this.#changed.emit();
    return this.#lastId;
  }

  /** Runs work that nobody awaits, such as a menu item's, and shows its error if it has one. */
  async attempt(work: () => MaybePromise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.show('error', messageOf(error));
    }
  }

  /** The user has moved on to something else, so what went wrong before is no longer news. */
  dismissErrors(): void {
    this.#shown = this.#shown.filter(({ kind, actions }) => kind !== 'error' || actions.length > 0);
    this.#changed.emit();
  }

  /** Removes a notice, and runs the action that was chosen, if one was. */
  async dismiss(id: number, actionIndex?: number): Promise<void> {
    const action = this.#shown.find((notice) => notice.id === id)?.actions[actionIndex ?? -1];
    this.#shown = this.#shown.filter((notice) => notice.id !== id);
    this.#changed.emit();
    await this.attempt(() => action?.run());
  }
}
