import { MciError, type ErrorName, type Span } from './errors.js';
import type { ParameterBlock, Rect } from './parameters.js';

/** A value that a message returns as a number and a string returns as text, such as a mode or a packed time. */
export interface Worded {
  value: number;
  text: string;
}

/** What a driver answers. The manager turns it into text, or stores it in the parameter block. */
export type Reply = number | boolean | string | Worded | Rect | undefined;

export function word(value: number, text: string): Worded {
  return { value, text };
}

export function onOff(isOn: boolean): Worded {
  return word(Number(isOn), isOn ? 'on' : 'off');
}

/** A packed time, printed lowest byte first: `00:02:00`. */
export function colonized(value: number, fieldCount: 3 | 4): Worded {
  const field = (index: number): string => String((value >>> (8 * index)) & 0xff).padStart(2, '0');
  return word(value, Array.from({ length: fieldCount }, (_, index) => field(index)).join(':'));
}

export function replyText(reply: Reply): string {
  if (typeof reply !== 'object') return String(reply ?? '');
  return 'text' in reply ? reply.text : `${reply.x} ${reply.y} ${reply.width} ${reply.height}`;
}

export function storeReply(block: ParameterBlock, reply: Reply): void {
  if (typeof reply === 'string') block.lpstrReturn = reply;
  else if (typeof reply !== 'object') block.dwReturn = reply === undefined ? block.dwReturn : Number(reply);
  else if ('text' in reply) block.dwReturn = reply.value;
  else block.rc = { ...reply };
}

export interface MciSuccess {
  code: 0;
  result: string;
}

export interface MciFailure {
  code: number;
  result: '';
  /** For example `MCIERR_OUTOFRANGE`. */
  name: string;
  message: string;
  /** The faulty word of a command string, where one is to blame. */
  span?: Span;
}

export type MciResult = MciSuccess | MciFailure;

export function isFailure(result: MciResult): result is MciFailure {
  return result.code !== 0;
}

/** The text of a reply. A failure is thrown, without its place in a string that the user never typed. */
export function replyOf(result: MciResult): string {
  if (isFailure(result)) throw new MciError(result.name.replace('MCIERR_', '') as ErrorName, result.message);
  return result.result;
}

export function success(reply?: Reply): MciSuccess {
  return { code: 0, result: replyText(reply) };
}

export function failure(thrown: unknown): MciFailure {
  const { code, errorName, message, span } = MciError.from(thrown);
  return { code, result: '', name: `MCIERR_${errorName}`, message, ...(span && { span }) };
}
