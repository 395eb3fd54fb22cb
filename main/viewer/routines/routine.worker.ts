// The process that runs one plug-in.
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { deferred, type Deferred } from '../../common/promises.js';
import { messageOf } from '../../mci/errors.js';
import type { FromPlugin, Services, ToPlugin } from './protocol.js';
import type { Routine, RoutineContext, RoutineError, TitleFileSystem } from './types.js';

const requests = new Map<number, Deferred<never>>();
let lastRequest = 0;

const send = (message: FromPlugin): void => void process.send?.(message);

async function findRoutine(file: string, name: string): Promise<Routine> {
  const module = await import(pathToFileURL(file).href).catch((error) => {
    throw new Error(`"${file}" could not be loaded: ${messageOf(error)}`);
  });
  const exported = Object.entries({ ...module.default, ...module }).filter(([, value]) => typeof value === 'function');
  const found =
    exported.find(([key]) => key === name) ?? exported.find(([key]) => key.toLowerCase() === name.toLowerCase());
  if (!found) throw new Error(`"${file}" exports no function of that name.`);
  return found[1] as Routine;
}

async function runCall({ call, file, name, args }: Extract<ToPlugin, { type: 'call' }>): Promise<void> {
  const service = (service: keyof Services) => (argument?: string | number) => {
    const answer = deferred<never>();
    requests.set(++lastRequest, answer);
    send({ type: 'request', call, request: lastRequest, service, argument });
    return answer.promise;
  };
  const context: RoutineContext = {
    sendString: service('sendString'),
    run: service('run'),
    getWindow: service('getWindow'),
  };
  const hfs: TitleFileSystem = { list: service('list'), read: service('read') };
  const qError: RoutineError = { fwFlags: 1, wError: 0, rgchError: '' };
  try {
    const routine = await findRoutine(file, name);
    const result = await routine.apply(
      context,
      args.map((arg) => (typeof arg === 'object' ? { hfs, qError }[arg.pointer] : arg)),
    );
    const value = ['string', 'number', 'boolean'].includes(typeof result) ? result : undefined;
    const error = {
      fwFlags: Number(qError.fwFlags),
      wError: Number(qError.wError),
      rgchError: String(qError.rgchError),
    };
    send({ type: 'returned', call, value, error });
  } catch (error) {
    send({ type: 'threw', call, message: messageOf(error) });
  }
}

process.on('message', (message: ToPlugin) => {
  if (message.type === 'call') return void runCall(message);
  const answer = requests.get(message.request);
  requests.delete(message.request);
  if (message.failure === undefined) answer?.resolve(message.value as never);
  else answer?.reject(new Error(message.failure));
});
process.on('disconnect', () => process.exit());

// A routine stuck in a loop would never see the disconnection, so another thread watches for Canyon's end.
const watchdog = `setInterval(() => {
  try { process.kill(${process.ppid}, 0); } catch { process.kill(process.pid, 'SIGKILL'); }
}, 2000)`;
new Worker(watchdog, { eval: true }).unref();
