import { once } from 'node:events';
import { isFailure, type MciFailure, type MciResult } from '../mci/reply.js';
import { encodeLine, resultLine, type EventLine } from '../script/json-lines.js';
import type { Step } from '../script/run-lines.js';
import type { Terminal } from './terminal.js';

const MAX_QUOTED_CHARACTERS = 200;
const CLEAR_LINE = '\r\x1b[K';

/** Shows control characters, which a file's name or tags could use to command the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Writes replies to stdout, as text or as JSON lines, and all that is meant for a person to stderr. */
export class Printer {
  #hasProgressLine = false;

  constructor(
    private readonly terminal: Terminal,
    readonly isJson: boolean,
  ) {}

  /** Returns a promise when the reader is behind, so that output does not pile up in memory. */
  result(source: string, step: Step, result: MciResult): Promise<void> | undefined {
    if (this.isJson) this.#out(encodeLine(resultLine(step.command, result)));
    else if (result.result) this.#out(`${printable(result.result)}\n`);
    if (isFailure(result)) this.say(describeFailure(source, step, result));
    const { stdout, stopped } = this.terminal;
    if (!stdout.writableNeedDrain) return undefined;
    return once(stdout, 'drain', { signal: stopped }).then(ignore, ignore);
  }

  event(line: EventLine): void {
    const detail = line.type === 'signal' ? line.value : [line.status, line.message].filter(Boolean).join(': ');
    this.#out(this.isJson ? encodeLine(line) : printable(`${line.type} ${line.device} ${detail}\n`));
  }

  say(message: string): void {
    this.clearProgress();
    this.terminal.stderr.write(`${printable(message)}\n`);
  }

  warn(message: string): void {
    this.say(`canyon: warning: ${message}`);
  }

  /** On a terminal each report replaces the last. */
  progress(message: string): void {
    if (!this.terminal.stderr.isTTY) return this.say(message);
    this.terminal.stderr.write(CLEAR_LINE + message);
    this.#hasProgressLine = true;
  }

  clearProgress(): void {
    if (this.#hasProgressLine) this.terminal.stderr.write(CLEAR_LINE);
    this.#hasProgressLine = false;
  }

  #out(text: string): void {
    this.clearProgress();
    if (this.terminal.stdout.writable) this.terminal.stdout.write(text);
  }
}

function ignore(): void {}

/** `file:line: message`, and under it the line with the faulty word marked. */
function describeFailure(source: string, { command, lineNumber }: Step, { message, name, span }: MciFailure): string {
  const heading = `${source}:${lineNumber}: ${message} [${name}]`;
  if (!span || command.length > MAX_QUOTED_CHARACTERS) return heading;
  const indent = printable(command.slice(0, span.start)).replace(/[^\t]/gu, ' ');
  return `${heading}\n  ${command}\n  ${indent}${'^'.repeat(Math.max(1, span.end - span.start))}`;
}
