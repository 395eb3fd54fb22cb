// Runs the commands on stdin, then times calls of one more, in the form that the Wine peer takes and prints.
// Usage: node time-command.mjs --repeat N COMMAND
import { text } from 'node:stream/consumers';
import { createEngine } from '../../../dist/index.js';

const [, count, command] = process.argv.slice(2);
const calls = Number(count);
const engine = createEngine();
for (const line of (await text(process.stdin)).trim().split('\n')) {
  console.log(JSON.stringify({ type: 'result', ...(await engine.sendString(line)) }));
}

let code;
const startMs = performance.now();
for (let call = 0; call < calls; call++) ({ code } = await engine.sendString(command));
const microsecondsPerCall = ((performance.now() - startMs) * 1000) / calls;
console.log(JSON.stringify({ type: 'timing', code, microsecondsPerCall }));
await engine.close();
