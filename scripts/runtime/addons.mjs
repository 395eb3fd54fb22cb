// The two native modules that have to be compiled. Each is built once a machine, in the cache, and copied from there.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { cacheFolder, makeFolderAtomically, npm, packageFolder, readJson, say } from './project.mjs';

const PRODUCTS = /^(naudiodon|better_sqlite3)\.node$|portaudio.*\.(so\.2|dylib|dll)$/;

const RECIPES = {
  naudiodon: {
    product: 'naudiodon.node',
    // As published it looks for PortAudio in the folder it was built in, so it could not be moved or packaged.
    editGyp: (gyp) => gyp.replaceAll('-Wl,-rpath,<@(module_root_dir)/build/Release', () => "-Wl,-rpath,'$$ORIGIN'"),
  },
  'better-sqlite3': {
    product: 'better_sqlite3.node',
    // Its prebuilt file asks for Node-API 10, and crashes Node 20 and Electron 33.
    // SQLite is one large C file, which takes a third of the time to compile at -O1.
    env: { CXXFLAGS: '-UNAPI_VERSION -DNAPI_EXPERIMENTAL', CFLAGS: '-O1' },
    flags: '--force_build=1',
  },
};

/** Node's own headers where it has them, which saves node-gyp a download. */
function headersEnvironment() {
  const prefix = path.resolve(fs.realpathSync(process.execPath), '..', '..');
  const hasHeaders = fs.existsSync(path.join(prefix, 'include', 'node', 'node_api.h'));
  return hasHeaders ? { npm_package_config_node_gyp_nodedir: prefix, npm_config_nodedir: prefix } : {};
}

function compile(name, into) {
  const { editGyp = (gyp) => gyp, env, flags = '' } = RECIPES[name];
  const source = packageFolder(name);
  // Not inside the project: make cannot cope with a space in the path.
  const work = fs.mkdtempSync(path.join(os.tmpdir(), 'canyon-addon-'));
  try {
    fs.cpSync(source, work, {
      recursive: true,
      dereference: true,
      filter: (file) => file !== path.join(source, 'build'),
    });
    const headers = packageFolder('node-addon-api', fs.realpathSync(source));
    if (headers) fs.cpSync(headers, path.join(work, 'node_modules', 'node-addon-api'), { recursive: true });
    const gyp = path.join(work, 'binding.gyp');
    fs.writeFileSync(gyp, editGyp(fs.readFileSync(gyp, 'utf8')));
    npm(['exec', '--global=false', '--prefix', work, '--call', `node-gyp rebuild --release --jobs max ${flags}`], {
      cwd: work,
      env: { ...headersEnvironment(), ...process.env, ...env },
    });
    const built = path.join(work, 'build', 'Release');
    for (const file of fs.readdirSync(built).filter((file) => PRODUCTS.test(file))) {
      fs.copyFileSync(path.join(built, file), path.join(into, file));
    }
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}

/** Puts a compiled addon, which works from any folder, into the copy of its package at `destination`. */
export async function placeAddon(name, destination) {
  const { version } = readJson(path.join(packageFolder(name), 'package.json'));
  const cached = path.join(cacheFolder, `${name}-${version}-${process.platform}-${process.arch}`);
  if (!fs.existsSync(cached)) {
    say(`compiling ${name}, once for this machine (up to a minute or two)…`);
    await makeFolderAtomically(cached, (folder) => compile(name, folder));
  }
  fs.cpSync(cached, path.join(destination, 'build', 'Release'), { recursive: true });
}

/** Compiles what this Node, and the Electron `runtime` if one is given, cannot load as installed. */
export async function installAddons(runtime) {
  const prebuiltSqliteWorks = Number(process.versions.napi) >= 10 && !runtime?.isFallback;
  for (const name of prebuiltSqliteWorks ? ['naudiodon'] : ['naudiodon', 'better-sqlite3']) {
    const folder = packageFolder(name);
    if (!fs.existsSync(path.join(folder, 'build', 'Release', RECIPES[name].product))) await placeAddon(name, folder);
  }
}
