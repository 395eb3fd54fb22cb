// What a person does to the player, for the tests beside this file.
import { once } from 'node:events';
import fs from 'node:fs';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import type { Bridge } from '../../preload/contract/index.js';
import { electronProgram, processTree, type App } from '../support/index.js';

/** `expect`, tried again until it holds. */
export const eventually = <T>(read: () => T): ReturnType<typeof expect.poll<T>> =>
  expect.poll(read, { timeout: 60_000, interval: 25 });

/** Chooses the menu item that starts with these words. */
export async function chooseMenuItem(app: App, words: string): Promise<void> {
  const chosen = app.electron.evaluate(({ Menu }, words) => {
    const itemsOf = (menu?: Electron.Menu | null): Electron.MenuItem[] =>
      menu?.items.flatMap((item) => [item, ...itemsOf(item.submenu)]) ?? [];
    const item = itemsOf(Menu.getApplicationMenu()).find(({ label }) => label.replaceAll('&', '').startsWith(words));
    if (!item) throw new Error(`No menu has "${words}".`);
    item.click();
  }, words);
  // The debugger holds a call's result only weakly, so now and then it loses that of a call which has run.
  await chosen.catch((error: Error) => {
    if (!error.message.includes('promise was garbage collected')) throw error;
  });
}

/** Drags files in from outside the window, and lets go over the top of an element. */
export async function dropFiles(page: Page, selector: string, files: string[]): Promise<void> {
  const box = (await page.locator(selector).first().boundingBox())!;
  const drag = { x: box.x + box.width / 2, y: box.y + 8, data: { items: [], files, dragOperationsMask: 1 } };
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', { type, ...drag });
  }
  await session.detach();
}

export async function resize(app: App, page: Page, width: number, height: number): Promise<void> {
  const window = await app.electron.browserWindow(page);
  await window.evaluate((browser, [width, height]) => browser.setSize(width, height), [width, height]);
  await eventually(() => page.evaluate('innerWidth')).toBe(width);
}

/** Makes a call as the page's own script would. */
export function callFrom(page: Page, name: string, input?: unknown): Promise<unknown> {
  return page.evaluate(
    ([name, input]) => (window as unknown as { canyon: Bridge }).canyon.call(name as never, input as never),
    [name, input],
  );
}

/** Sends a command without the cost of starting `canyon send`. */
export async function ask(player: Page, line: string): Promise<string> {
  return ((await callFrom(player, 'player.send', { line })) as { result: string }).result;
}

export async function kill(app: App): Promise<void> {
  const child = app.electron.process();
  // The program may have been started through a shell. Asking it would wait for a moment when it is not busy.
  const isElectron = (pid: number): boolean =>
    fs.readlinkSync(`/proc/${pid}/exe`) === fs.realpathSync(electronProgram());
  process.kill(processTree(child.pid!).find(isElectron)!, 'SIGKILL');
  await once(child, 'exit');
}
