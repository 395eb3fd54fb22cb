import { build } from 'esbuild';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './runtime/project.mjs';

/** Imports one of the project's TypeScript modules, which Node 20 cannot do itself. `file` starts at the root. */
export async function importTypeScript(file) {
  // Two folders down, like the modules that find the project's root from their own place.
  const outfile = path.join(root, '.cache', 'bundles', `${file.replaceAll('/', '-')}.mjs`);
  await build({
    entryPoints: [path.join(root, file)],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    format: 'esm',
    sourcemap: 'inline',
  });
  process.setSourceMapsEnabled(true);
  return import(pathToFileURL(outfile).href);
}
