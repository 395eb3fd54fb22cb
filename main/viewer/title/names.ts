// How titles write the names of files and DLLs.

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
