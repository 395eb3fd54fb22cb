// Bundles the benchmarks, which are TypeScript, and runs them.
import { build } from 'esbuild';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './runtime/project.mjs';

// Two folders down, like the sources that find the project's root from their own place.
const outfile = path.join(root, 'native-test', 'dist', 'bench.mjs');
await build({
  entryPoints: [path.join(root, 'native-test', 'bench', 'index.ts')],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  format: 'esm',
  sourcemap: 'inline',
});
process.setSourceMapsEnabled(true);
await import(pathToFileURL(outfile).href);
