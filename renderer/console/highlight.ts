// Colours a line by its shape alone. Whether its words are right is for the checker to say.

export type Role = 'comment' | 'verb' | 'device' | 'number' | 'string' | 'flag';

export interface Painted {
  start: number;
  end: number;
  role: Role;
}

const CALL_START = /^\s*!?[a-z_]\w*\(/i;
const CALL_PIECES = /"(?:\\.|[^"\\])*"?|`[^']*'?|[a-z_]\w*|[+-]?\d\w*/gi;
const COMMAND_WORDS = /"(?:""|[^"])*"?|\S+/g;
/** What lies further along a line is out of sight. */
const MAX_PAINTED_CHARACTERS = 2000;

function roleInCall(piece: string, next: string | undefined): Role {
  if (/^["`]/.test(piece)) return 'string';
  if (/^[+\-\d]/.test(piece)) return 'number';
  return next === '(' ? 'verb' : 'flag';
}

function roleInCommand(word: string, index: number): Role | undefined {
  if (word.startsWith('"')) return 'string';
  if (index < 2) return index === 0 ? 'verb' : 'device';
  if (/^-?[\d:]+$/.test(word)) return 'number';
  return /^(wait|notify|test)$/i.test(word) ? 'flag' : undefined;
}

export function highlight(line: string): Painted[] {
  if (/^\s*#/.test(line)) return [{ start: 0, end: line.length, role: 'comment' }];
  const isCall = CALL_START.test(line);
  const matches = line.slice(0, MAX_PAINTED_CHARACTERS).matchAll(isCall ? CALL_PIECES : COMMAND_WORDS);
  return [...matches].flatMap(({ 0: text, index: start }, index) => {
    const end = start + text.length;
    const role = isCall ? roleInCall(text, line[end]) : roleInCommand(text, index);
    return role ? { start, end, role } : [];
  });
}
