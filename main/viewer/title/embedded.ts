import type { Embedded } from './content.js';

const NO_PLAY_BAR = 2;
const AUTO_PLAY = 1;
const REPEAT = 2;

/** A DLL's name as it is compared: without its folder or extension, in lower case. */
export function moduleName(written: string): string {
  return baseName(written.trim()).replace(/\.(dll|exe|[cm]?js)$/, '');
}

/** The last part of a DOS or Unix path, in lower case. */
export function baseName(written: string): string {
  return (written.split(/[\\/:]/).at(-1) ?? '').toLowerCase();
}

/** Splits `[word rest][word]file` into its options, by lower-case word, and its file name. */
export function splitOptions(data: string): { options: Map<string, string>; file: string } {
  const options = new Map<string, string>();
  let file = data.trim();
  while (file.startsWith('[') && file.includes(']')) {
    const end = file.indexOf(']');
    const [word, ...rest] = file.slice(1, end).trim().split(/\s+/);
    options.set(word.toLowerCase(), rest.join(' '));
    file = file.slice(end + 1).trimStart();
  }
  return { options, file };
}

/** Reads the description of an embedded window. */
export function parseEmbedded(description: string): Embedded {
  const [first, second = '', ...rest] = description.split(',');
  if (first.startsWith('!')) return { kind: 'button', label: first.slice(1), script: [second, ...rest].join(',') };
  const data = rest.join(',').trim();
  if (first.startsWith('*')) {
    const [style, play] = [Number(first.slice(1)), Number(second)];
    const hasControls = !(style & NO_PLAY_BAR);
    const pane = { file: data, startsAtOnce: !!(play & AUTO_PLAY), repeats: !!(play & REPEAT), hasControls };
    return { kind: 'media', pane };
  }
  const module = moduleName(first);
  const { options, file } = splitOptions(data);
  if (/^mvbmp2?$/.test(module)) return { kind: 'picture', source: { from: 'file', name: file } };
  if (/^mvmci2?$/.test(module)) {
    const [startsAtOnce, repeats] = [options.has('autostart'), options.has('looping')];
    // A pane that does not start by itself would be useless without controls.
    const hasControls = options.has('stdcontrol') || !startsAtOnce;
    return { kind: 'media', pane: { file, device: options.get('device'), startsAtOnce, repeats, hasControls } };
  }
  return { kind: 'foreign', module: first.trim(), description };
}
