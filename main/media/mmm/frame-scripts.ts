import type { ScriptStep } from '../movie/frame-source.js';
import { MAX_SCRIPT_STEPS } from './limits.js';
import type { Movie } from './read/movie.js';

const STATEMENT = /^(mci|mciwait)\s+(\S.*)$/i;
const QUOTED = /^(["'])(.*)\1$/;

/** The two statements that Microsoft's player knew. All else is Lingo, which it skipped. */
function stepsOf(script: string): ScriptStep[] {
  const steps = script.split(/[;\r\n]/).flatMap((statement): ScriptStep[] => {
    const [, verb, rest] = STATEMENT.exec(statement.trim()) ?? [];
    if (!verb) return [];
    const text = QUOTED.exec(rest)?.[2] ?? rest;
    return [{ kind: verb.toLowerCase() === 'mci' ? 'send' : 'wait', text }];
  });
  return steps.slice(0, MAX_SCRIPT_STEPS);
}

/** What each frame's script asks of MCI, for the frames that ask anything. */
export function frameScripts({ frames, scripts }: Movie): Map<number, ScriptStep[]> {
  const byNumber = new Map(scripts.map(({ key, text }) => [key, stepsOf(text)]));
  const byFrame = new Map<number, ScriptStep[]>();
  frames.forEach(({ scriptNumber }, frame) => {
    const steps = scriptNumber > 0 ? byNumber.get(scriptNumber) : undefined;
    if (steps?.length) byFrame.set(frame, steps);
  });
  return byFrame;
}
