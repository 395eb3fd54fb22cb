// The messages between Canyon and the process that runs one plug-in.
import type { Value } from '../commands/arguments.js';
import type { RoutineContext, RoutineError, RoutineResult, TitleFileSystem } from './types.js';

/** What a running routine may ask of Canyon. */
export type Services = RoutineContext & TitleFileSystem;

export interface Returned {
  value: RoutineResult;
  error: RoutineError;
}

export type ToPlugin =
  | { type: 'call'; call: number; file: string; name: string; args: Value[] }
  | { type: 'answer'; request: number; value?: unknown; failure?: string };

export type FromPlugin =
  | ({ type: 'returned'; call: number } & Returned)
  | { type: 'threw'; call: number; message: string }
  | { type: 'request'; call: number; request: number; service: keyof Services; argument?: string | number };
