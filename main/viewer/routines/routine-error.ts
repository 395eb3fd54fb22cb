import { MciError, type ErrorName } from '../../mci/errors.js';
import type { RoutineError } from './types.js';

export type Choice = 'abort' | 'continue' | 'retry';

/** A routine's error, as it is put to the user. */
export interface Question {
  routine: string;
  message: string;
  choices: Choice[];
}

const MAX_MESSAGE_CHARACTERS = 1024;
const CHOICE_FLAGS: Record<Choice, number> = { abort: 1, continue: 2, retry: 4 };
const ERRORS: Record<number, [ErrorName, string]> = {
  1: ['OUT_OF_MEMORY', 'There is not enough memory.'],
  2: ['OUTOFRANGE', 'A parameter is not valid.'],
  3: ['INVALID_FILE', 'A file is missing or not valid.'],
  4: ['DRIVER', 'The command failed.'],
};
const SEE_MESSAGE = 5;

export function questionFor(routine: string, { fwFlags, wError, rgchError }: RoutineError): Question {
  const own = wError === SEE_MESSAGE && rgchError.slice(0, MAX_MESSAGE_CHARACTERS);
  const flagged = (Object.keys(CHOICE_FLAGS) as Choice[]).filter((choice) => fwFlags & CHOICE_FLAGS[choice]);
  return { routine, message: own || (ERRORS[wError] ?? ERRORS[4])[1], choices: flagged.length ? flagged : ['abort'] };
}

export function failureFor(routine: string, error: RoutineError): MciError {
  return new MciError((ERRORS[error.wError] ?? ERRORS[4])[0], `${routine}: ${questionFor(routine, error).message}`);
}
