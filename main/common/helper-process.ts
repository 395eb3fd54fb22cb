import { fork, type ChildProcess, type ForkOptions } from 'node:child_process';
import { workerFile } from './locations.js';

/** Starts `<name>.worker.ts` as a Node process whose chatter stays out of Canyon's own output. */
export function forkHelper(
  name: string,
  env: NodeJS.ProcessEnv = {},
  overrides: Pick<ForkOptions, 'execArgv' | 'stdio'> = {},
): ChildProcess {
  return fork(workerFile(name), {
    execArgv: [],
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', ...env },
    stdio: ['ignore', 'ignore', process.env.CANYON_DEBUG ? 'inherit' : 'ignore', 'ipc'],
    serialization: 'advanced',
    ...overrides,
  });
}
