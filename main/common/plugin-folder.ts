import path from 'node:path';
import { isFile, resolvePath } from './file-names.js';
import { homeFolder } from './locations.js';

const EXTENSIONS = ['mjs', 'js', 'cjs'];

export function pluginFolder(home = homeFolder()): string {
  return path.join(home, 'plugins');
}

/** The module of that name in the user's plug-in folder: `name.mjs`, or `name/index.mjs`. Case does not count. */
export function findPlugin(name: string, home?: string): string | undefined {
  // A title chooses the name, so it must not be able to spell a path.
  if (!/^[\p{L}\d_][\p{L}\d_ .-]{0,127}$/u.test(name)) return undefined;
  return EXTENSIONS.flatMap((extension) => [`${name}.${extension}`, `${name}/index.${extension}`])
    .map((file) => resolvePath(pluginFolder(home), file))
    .find(isFile);
}
