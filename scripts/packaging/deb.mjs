// electron-builder hands a .deb to fpm, which it must download. This does fpm's part with dpkg-deb.
import fs from 'node:fs';
import path from 'node:path';
import { root, run } from '../runtime/project.mjs';

/** fpm's arguments are `--name value` pairs, then `source=/destination` for each file or folder. */
function parseFpmArguments(args) {
  const options = {};
  const rest = [...args];
  while (rest[0].startsWith('--')) options[rest.shift().slice(2)] = rest.shift();
  return { options, files: rest.map((mapping) => mapping.split(/=(?=\/[^=]*$)/)) };
}

/** Packs what electron-builder would have given fpm. `config` is the `deb` section of its configuration. */
export function packDeb(fpmArguments, config) {
  const { options, files } = parseFpmArguments(fpmArguments);
  const tree = `${options.package}.tree`;
  fs.rmSync(tree, { recursive: true, force: true });
  const add = (source, destination) =>
    fs.cpSync(path.resolve(root, source), path.join(tree, destination), { recursive: true, verbatimSymlinks: true });
  try {
    for (const [source, destination] of files) add(source, destination);
    add('THIRD-PARTY-NOTICES.md', `usr/share/doc/${options.name}/copyright`);
    const control = {
      Package: options.name,
      Version: options.version,
      Architecture: options.architecture,
      Maintainer: options.maintainer,
      'Installed-Size': parseInt(run('du', ['-sk', tree])),
      Depends: config.depends.join(', '),
      Recommends: config.recommends.join(', '),
      Section: options.category,
      Priority: options['deb-priority'],
      Description: options.description,
    };
    for (const [name, script] of Object.entries({ postinst: 'after-install', postrm: 'after-remove' })) {
      add(options[script], `DEBIAN/${name}`);
      fs.chmodSync(path.join(tree, 'DEBIAN', name), 0o755);
    }
    const lines = Object.entries(control).map(([field, value]) => `${field}: ${value}\n`);
    fs.writeFileSync(path.join(tree, 'DEBIAN', 'control'), lines.join(''));
    // Whatever the builder's umask was, every user must be able to run it and none to change it.
    run('chmod', ['-R', 'u=rwX,go=rX', tree]);
    run('dpkg-deb', ['--root-owner-group', '-Zzstd', '--build', tree, options.package]);
  } finally {
    fs.rmSync(tree, { recursive: true, force: true });
  }
  return options.package;
}
