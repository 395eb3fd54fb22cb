// What a plug-in's routine is given. See docs/plugins.md.
import type { MciResult } from '../../mci/reply.js';

/** The `qError` variable. A routine reports an error by setting `wError` before it returns. */
export interface RoutineError {
  /** The choices to offer, added together: 1 Abort, 2 Continue, 4 Retry. It starts as 1. */
  fwFlags: number;
  /** 0 none, 1 out of memory, 2 bad parameter, 3 bad file, 4 general failure, 5 see `rgchError`. */
  wError: number;
  rgchError: string;
}

/** The `hfs` variable: the files that the author packed into the title. Names ignore case and folders. */
export interface TitleFileSystem {
  list(): Promise<string[]>;
  /** Rejects when the title has no such file. */
  read(name: string): Promise<Uint8Array>;
}

export interface RoutineWindow {
  /** `main`, or the name of a secondary window. */
  name: string;
  caption: string;
  topicNumber: number;
  topicTitle: string;
}

/** A routine's `this`. Like `hfs` and the window handles, it works only until the routine returns. */
export interface RoutineContext {
  /** Sends an MCI command string with the rights of the caller: a title's, when a title called. */
  sendString(command: string): Promise<MciResult>;
  /** Runs Viewer commands, and gives the result of the last. */
  run(commands: string): Promise<string>;
  /** The window that `hwndApp` or `hwndContext` names. Rejects for any other number. */
  getWindow(handle: number): Promise<RoutineWindow>;
}

export type RoutineArgument = string | number | TitleFileSystem | RoutineError;
export type RoutineResult = string | number | boolean | void;

/** A function that RegisterRoutine can make a command. */
export type Routine<Arguments extends RoutineArgument[] = RoutineArgument[]> = (
  this: RoutineContext,
  ...args: Arguments
) => RoutineResult | Promise<RoutineResult>;
