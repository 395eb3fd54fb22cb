import { createRequire } from 'node:module';
import { beforeEach, expect, test } from 'vitest';
import { SYSTEM_PORTS } from './ports.js';

const cable = { sent: [] as number[][], isBusy: false };

// The real easymidi runs, over a stand-in for the native module beneath it.
const require = createRequire(import.meta.url);
class Output {
  getPortCount = () => 1;
  getPortName = () => 'Module';
  openPort() {}
  closePort() {}
  isPortOpen = () => !cable.isBusy;
  sendMessage = (bytes: number[]) => cable.sent.push(bytes);
}
require.cache[require.resolve('@julusian/midi')] = { exports: { output: Output }, loaded: true } as NodeJS.Module;
beforeEach(() => void Object.assign(cable, { sent: [], isBusy: false }));

test('easymidi is handed whole messages, short SysEx included', async () => {
  const port = await SYSTEM_PORTS.open('Module');
  const messages = [
    [0x90, 60, 100],
    [0xf0, 0x7d, 0xf7],
  ];
  for (const message of messages) port.write(message);
  port.close();
  expect(cable.sent).toEqual(messages);
});

test('a busy port is reported by name', async () => {
  cable.isBusy = true;
  await expect(SYSTEM_PORTS.open('Module')).rejects.toMatchObject({
    errorName: 'SEQ_PORT_INUSE',
    message: expect.stringContaining('"Module"'),
  });
});
