import type { Clock } from '../../common/clock.js';
import type { Client, ClientOptions } from '../../mci/client.js';
import type { MciError } from '../../mci/errors.js';
import type { DeviceSnapshot } from '../../mci/open-device.js';
import type { Choice, Question } from '../routines/routine-error.js';
import type { TitleSession } from '../session/session.js';
import type { Chain } from './chain.js';

/** The part of the engine that Viewer commands use. */
export interface ViewerEngine {
  readonly output: { readonly clock: Clock };
  connect(options?: ClientOptions): Client;
  snapshot(deviceId: number): DeviceSnapshot | undefined;
}

/** All that differs between the user's own commands and a title's. */
export interface Surroundings {
  readonly clock: Clock;
  /** Takes `mciSendString`. */
  readonly client: Client;
  /** Makes a client for sounds whose devices and notifications nobody else should see. */
  connectPrivately(): Client;
  /** The absolute path of a file that a command names; undefined when there is no such file. */
  locate(written: string): Promise<string | undefined>;
  /** The last look at a command string before it is sent. */
  prepare(line: string): Promise<string>;
  /** The title that commands act on, if one is open. */
  title(): TitleSession | undefined;
  /** The session in which a jump to that file happens, and the name by which it will find the file. */
  titleFor(file: string): Promise<{ session: TitleSession; file: string }>;
  /** Puts a routine's error to the user. Undefined when there are no windows. */
  ask(question: Question, chain: Chain): Promise<Choice> | undefined;
  /** Takes an error that the chain can go on from, or throws it to end the chain. */
  report(error: MciError, chain: Chain): void;
}
