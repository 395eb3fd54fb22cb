import { Interpreter, type InterpreterOptions } from '../../script/interpreter.js';
import type { Context } from '../context.js';
import { titleDesk } from '../features/viewer.js';

/** An interpreter whose Viewer commands act on the titles that the app has open. */
export function appInterpreter(context: Context, options: InterpreterOptions): Interpreter {
  return new Interpreter(context.engine, { ...options, titles: () => titleDesk(context) });
}
