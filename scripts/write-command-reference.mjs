// Writes docs/commands.md from the command tables of the built-in drivers.
import { build } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './runtime/project.mjs';

// Inside the project, so that the bundle finds the project's packages.
const outfile = path.join(root, 'dist', 'command-reference.mjs');
try {
  const entryPoints = [path.join(root, 'main/script/reference.ts')];
  await build({ entryPoints, outfile, bundle: true, platform: 'node', format: 'esm', packages: 'external' });
  const { builtInReference } = await import(pathToFileURL(outfile).href);
  fs.writeFileSync(path.join(root, 'docs/commands.md'), await builtInReference());
} finally {
  fs.rmSync(outfile, { force: true });
}
