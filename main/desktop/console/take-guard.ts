import { MciError } from '../../mci/errors.js';
import { failure, success, type MciResult } from '../../mci/reply.js';
import type { Interpreter } from '../../script/interpreter.js';
import type { Context } from '../context.js';

/** Under another name the recording could be closed unnoticed, so `rename` counts too. */
const CLOSES_PLAYER = /\b(close|rename)\s+\\?"?(player|all)\b/i;

/** Runs a script's line. One that would close the user's unsaved recording first asks what the player would ask. */
export async function runMindingTake({ player }: Context, interpreter: Interpreter, line: string): Promise<MciResult> {
  const device = CLOSES_PLAYER.test(line) ? player.device : undefined;
  if (device && !interpreter.client.isCreatorOf(device.id)) {
    if (!(await player.mayClose())) {
      return failure(new MciError('FILE_NOT_SAVED', 'The player holds a recording that has not been saved.'));
    }
    // Discarding it has closed it.
    if (!player.device && /^\s*close\s/i.test(line) && !/\ball\b/i.test(line)) return success();
  }
  return interpreter.run(line);
}
