import { messageOf } from '../../mci/errors.js';
import { Interpreter } from '../../script/interpreter.js';
import { serveCommands } from '../../script/socket/server.js';
import type { Context } from '../context.js';
import { titleDesk } from './viewer.js';

/** What `canyon send` talks to. */
export function install(context: Context): void {
  const { engine, notices } = context;
  const createInterpreter = (): Interpreter =>
    new Interpreter(engine, { name: 'socket', titles: () => titleDesk(context) });
  const server = serveCommands(engine.services.homeFolder, createInterpreter).catch((error: unknown) => {
    notices.show('warning', `"canyon send" cannot reach this app: ${messageOf(error)}.`);
  });
  context.onQuit(async () => (await server)?.close());
}
