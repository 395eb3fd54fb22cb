import { EXIT, UsageError, type Arguments } from './arguments.js';
import { examine, type Finding, type Section } from './checkups.js';
import { printable } from './printer.js';
import { unlessStopped, type Terminal } from './terminal.js';

const MARKS: Record<Finding['state'], string> = { ok: 'ok', none: '--', fault: '!!' };

/** `canyon doctor`. What it finds missing is its answer and no failure, so the exit status is 0. */
export async function doctor({ operands }: Arguments, terminal: Terminal): Promise<number> {
  if (operands.length > 0) throw new UsageError('doctor takes no file.');
  const sections = await unlessStopped(examine(), terminal.stopped);
  if (sections) terminal.stdout.write(printable([...sections.map(describe), summarize(sections)].join('\n')));
  return EXIT.ok;
}

function describe({ title, findings }: Section): string {
  const lines = findings.map(({ state, text, fix }) => `  ${MARKS[state]}  ${text}\n${fix ? `      ${fix}\n` : ''}`);
  return `${title}\n${lines.join('')}`;
}

function summarize(sections: Section[]): string {
  const count = sections.flatMap(({ findings }) => findings).filter(({ state }) => state === 'fault').length;
  return count === 0
    ? 'Nothing needs fixing.\n'
    : `${count} ${count === 1 ? 'thing needs' : 'things need'} fixing (!!).\n`;
}
