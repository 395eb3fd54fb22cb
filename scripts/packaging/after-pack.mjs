// Gives the packed app the packages it runs, with only this platform's native files. It is called before signing.
import fs from 'node:fs';
import path from 'node:path';
import { placeAddon } from '../runtime/addons.mjs';
import { findElectron } from '../runtime/electron.mjs';
import { packageFolder, readJson, root } from '../runtime/project.mjs';

const HOST = `${process.platform}-${process.arch}`;

/** Packages that serve installation, or parts of a library that Canyon never loads. */
const UNUSED = [...['@electron/fuses', 'node-addon-api', 'unzipper'], ...['bindings', 'segfault-handler', 'werift']];

const ALWAYS_KEPT = /^package\.json$|(^|\/)(licen[cs]e|copying|notice)[^/]*$/i;
const NEVER_KEPT = /\.(map|md|d\.[cm]?ts)$|^(node_modules|tests?|examples?|docs?)\//;

/** For packages that carry sources or other platforms' binaries: the files that are needed. */
const keptFiles = (sqliteIsCompiled) => ({
  naudiodon: /^$/,
  'better-sqlite3': new RegExp(sqliteIsCompiled ? '^lib/' : `^lib/|^prebuilds/${HOST}\\.node$`),
  '@julusian/midi': new RegExp(`^[^/]+\\.js$|^dist/|^prebuilds/midi-${HOST}/`),
  'node-av': /^dist\//,
  koffi: /\.[cm]?js$/,
  [`@koromix/koffi-${HOST}`]: /^(?!musl_)/,
});

/** Each package that `folder` needs, directly or not: its place under node_modules → its name and real folder. */
function collectPackages(folder, modules, found = new Map()) {
  const { dependencies = {}, optionalDependencies = {} } = readJson(path.join(folder, 'package.json'));
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    const source = packageFolder(name, folder);
    if (UNUSED.includes(name) || (!source && name in optionalDependencies)) continue;
    if (!source) throw new Error(`The package "${name}" is not installed. Run "npm run setup".`);
    const place = path.relative(modules, source);
    if (found.has(place)) continue;
    found.set(place, { name, source });
    collectPackages(source, modules, found);
  }
  return found;
}

function copyPackage(source, destination, kept) {
  for (const file of fs.readdirSync(source, { recursive: true })) {
    const name = file.split(path.sep).join('/');
    const isLicence = ALWAYS_KEPT.test(name) && !name.startsWith('node_modules/');
    const wanted = isLicence || (!NEVER_KEPT.test(name) && (kept?.test(name) ?? true));
    if (wanted && fs.statSync(path.join(source, file)).isFile()) {
      fs.cpSync(path.join(source, file), path.join(destination, file));
    }
  }
}

export default async function afterPack({ appOutDir, packager }) {
  const app = path.join(packager.getResourcesDir(appOutDir), 'app');
  const modules = path.join(app, 'node_modules');
  const { isFallback } = findElectron();
  const kept = keptFiles(isFallback);

  for (const [place, { name, source }] of collectPackages(root, path.join(root, 'node_modules'))) {
    copyPackage(source, path.join(modules, place), kept[name]);
  }
  await placeAddon('naudiodon', path.join(modules, 'naudiodon'));
  if (isFallback) {
    await placeAddon('better-sqlite3', path.join(modules, 'better-sqlite3'));
    // The runtime's stand-in default app was in this folder.
    fs.rmSync(path.join(app, 'main.mjs'));
  }
}
