// Reads the X server's frame buffer, which is quick enough to poll every few milliseconds.
import fs from 'node:fs';
import { waitFor } from '../../support/processes.js';

const XWD_COLOUR_BYTES = 12;
/** Flat backgrounds give a few colours, and smoothed text dozens. */
const COLOURS_OF_CONTENT = 8;
/** Well inside a centred window of the player's size, clear of its frame and menu. */
const PAGE_AREA = { left: 260, width: 920, top: 220, bottom: 760, rowStep: 6 };

export class Screen {
  readonly #descriptor: number;
  readonly #firstPixelByte: number;
  readonly #rowBytes: number;

  /** @param file The XWD file that Xvfb keeps its screen in. */
  constructor(file: string) {
    this.#descriptor = fs.openSync(file, 'r');
    const header = Buffer.alloc(80);
    fs.readSync(this.#descriptor, header, 0, header.length, 0);
    this.#firstPixelByte = header.readUInt32BE(0) + header.readUInt32BE(76) * XWD_COLOUR_BYTES;
    this.#rowBytes = header.readUInt32BE(48);
  }

  /** `width` pixels from (x, y) rightwards, each 0xRRGGBB. */
  row(x: number, y: number, width: number): Uint32Array {
    const pixels = new Uint32Array(width);
    fs.readSync(this.#descriptor, pixels, 0, pixels.byteLength, this.#firstPixelByte + y * this.#rowBytes + x * 4);
    return pixels.map((pixel) => pixel & 0xffffff);
  }

  /** Resolves with the `performance.now()` at which a page's content, not just its background, is on the screen. */
  async waitForContent(): Promise<number> {
    await waitFor('a page to be painted', () => this.#hasContent(), { intervalMs: 5 });
    return performance.now();
  }

  async waitUntilBlank(): Promise<void> {
    await waitFor('the windows to close', () => !this.#hasContent());
  }

  #hasContent(): boolean {
    const colours = new Set<number>();
    for (let y = PAGE_AREA.top; y < PAGE_AREA.bottom; y += PAGE_AREA.rowStep) {
      const pixels = this.row(PAGE_AREA.left, y, PAGE_AREA.width);
      for (let x = 0; x < pixels.length; x++) if (pixels[x] !== pixels[x - 1]) colours.add(pixels[x]);
    }
    return colours.size > COLOURS_OF_CONTENT;
  }
}
