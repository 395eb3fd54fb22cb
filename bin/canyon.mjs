#!/usr/bin/env node
// The `canyon` command. Subcommands run in this process; anything else starts the desktop app.
const COMMAND_LINE_WORDS = ['run', 'send', 'info', 'doctor', '--help', '-h', '--version', '-v'];

const args = process.argv.slice(2);
const { main } = await (COMMAND_LINE_WORDS.includes(args[0]) ? import('../dist/cli.js') : import('./desktop.mjs'));
process.exitCode = await main(args);
