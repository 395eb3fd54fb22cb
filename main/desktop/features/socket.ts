import { messageOf } from '../../mci/errors.js';
import type { Interpreter } from '../../script/interpreter.js';
import { serveCommands } from '../../script/socket/server.js';
import { appInterpreter } from '../console/app-interpreter.js';
import type { Context } from '../context.js';

/** What `canyon send` talks to. */
export function install(context: Context): void {
  const { engine, notices } = context;
  const createInterpreter = (): Interpreter => appInterpreter(context, { name: 'socket' });
  const server = serveCommands(engine.services.homeFolder, createInterpreter).catch((error: unknown) => {
    notices.show('warning', `"canyon send" cannot reach this app: ${messageOf(error)}.`);
  });
  context.onQuit(async () => (await server)?.close());
}
