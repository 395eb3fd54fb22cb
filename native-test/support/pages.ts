import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { PNG } from 'pngjs';
import { screenshotFile } from './display.js';

/** A picture of the page. With a name, it is also kept in native-test/screenshots. */
export async function screenshot(page: Page, name?: string): Promise<PNG> {
  return PNG.sync.read(await page.screenshot({ path: name && screenshotFile(name) }));
}

/** Red, green and blue at one point. */
export function pixelAt(picture: PNG, x: number, y: number): number[] {
  const offset = (Math.floor(y) * picture.width + Math.floor(x)) * 4;
  return [...picture.data.subarray(offset, offset + 3)];
}

/** What axe rates serious or critical on the page, one line for each element. */
export async function accessibilityProblems(page: Page): Promise<string[]> {
  // Evaluated through the debugger, because the content policy rightly refuses an added script.
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>('axe.run({ preload: false })');
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target.join(' ')}: ${node.failureSummary}`));
}
