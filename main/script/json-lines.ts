// The JSON lines that `--json` prints and the socket speaks.
import type { MciNotification, MciSignal, NotifyStatus } from '../mci/command.js';
import type { MciResult } from '../mci/reply.js';

export type ResultLine = { type: 'result'; command: string } & MciResult;

export type EventLine =
  | { type: 'notify'; device: number; status: NotifyStatus; message?: string }
  | { type: 'signal'; device: number; value: number };

/** What a socket client may send besides commands. Neither is answered. */
export type ControlLine = { type: 'folder'; path: string } | { type: 'break' };

/** Why the app is closing a connection. */
export interface RefusalLine {
  type: 'error';
  message: string;
}

export function resultLine(command: string, result: MciResult): ResultLine {
  return { type: 'result', command, ...result };
}

export function notifyLine({ device, status, message }: MciNotification): EventLine {
  return { type: 'notify', device, status, ...(message !== undefined && { message }) };
}

export function signalLine({ device, value }: MciSignal): EventLine {
  return { type: 'signal', device, value };
}

export function encodeLine(line: object): string {
  return `${JSON.stringify(line)}\n`;
}
