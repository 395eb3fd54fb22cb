#!/usr/bin/env node
// The `canyon` command. Subcommands run in this process; anything else starts the desktop app.
// The installed launchers, scripts/packaging/resources/canyon and canyon.cmd, list the same words.
import { existsSync } from 'node:fs';

const COMMAND_LINE_WORDS = ['run', 'send', 'info', 'doctor', '--help', '-h', '--version', '-v'];

const args = process.argv.slice(2);
// A package manager may have skipped the install scripts.
if (args[0] === 'run' && !existsSync(new URL(import.meta.resolve('naudiodon/build/Release/naudiodon.node')))) {
  await import('../scripts/runtime/postinstall.mjs');
}
const { main } = await (COMMAND_LINE_WORDS.includes(args[0]) ? import('../dist/cli.js') : import('./desktop.mjs'));
process.exitCode = await main(args);
