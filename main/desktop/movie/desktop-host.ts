import { app, screen } from 'electron';
import type { Size } from '../../common/pure/picture.js';
import type { HostWindow, WindowHost, WindowState } from '../../drivers/movie/window-host.js';
import type { StartDecoder } from '../../media/movie/decoder-process.js';
import type { AppWindow, Windows } from '../windows.js';
import { MovieWindow } from './movie-window.js';
import { PageSurface } from './page-surface.js';
import { UtilityDecoder } from './utility-decoder.js';

export const MAX_SURFACES_IN_A_WINDOW = 256;

/** The app's windows, as the engine sees them. */
export class DesktopHost implements WindowHost {
  readonly startDecoder: StartDecoder = (listener) => new UtilityDecoder(listener);
  /** The surfaces that pages have opened, by handle. They end with their page. */
  readonly #offered = new Map<number, PageSurface>();
  readonly #movieWindows = new Set<MovieWindow>();
  readonly #watched = new WeakSet<AppWindow>();

  constructor(private readonly windows: Windows) {}

  /** A movie's decoder only starts once Electron is ready, so this is not asked sooner. */
  get screenSize(): Size {
    return app.isReady() ? screen.getPrimaryDisplay().size : { width: 1920, height: 1080 };
  }

  newHandle(): number {
    return this.windows.takeHandle();
  }

  createWindow({ hasFrame, state }: { hasFrame: boolean; state: WindowState }): HostWindow {
    const surface = new PageSurface(this.newHandle(), state.bounds);
    const window = new MovieWindow(this.windows, surface, hasFrame, state);
    this.#movieWindows.add(window);
    surface.onClose(() => this.#movieWindows.delete(window));
    return window;
  }

  /** A window's handle stands for its first surface, unless one is the whole window. */
  findSurface(handle: number): PageSurface | undefined {
    return this.#offered.get(handle) ?? [...this.#offered.values()].find(({ page }) => page?.window.handle === handle);
  }

  openSurface(window: AppWindow, key: number, size: Size, isWholeWindow: boolean): number {
    if (this.surfaceOf(window, key) || this.#surfacesOf(window).length >= MAX_SURFACES_IN_A_WINDOW) {
      throw new Error('This window cannot open that surface.');
    }
    this.#watch(window);
    const own = [...this.#movieWindows].find(({ appWindow }) => appWindow === window)?.surface;
    const handle = isWholeWindow && !this.#offered.has(window.handle) ? window.handle : this.newHandle();
    const surface = own ?? new PageSurface(handle, size);
    if (!own) this.#offered.set(handle, surface);
    surface.size = size;
    surface.attach(window, key);
    return surface.handle;
  }

  surfaceOf(window: AppWindow, key: number): PageSurface | undefined {
    return this.#surfacesOf(window).find(({ page }) => page?.key === key);
  }

  /** A movie window's own surface outlives its page, and is drawn again by the next. */
  closeSurface(surface: PageSurface, crashMessage?: string): void {
    surface.detach(crashMessage);
    if (this.#offered.delete(surface.handle)) surface.close();
  }

  #surfacesOf(window: AppWindow): PageSurface[] {
    const all = [...this.#offered.values(), ...[...this.#movieWindows].map(({ surface }) => surface)];
    return all.filter(({ page }) => page?.window === window);
  }

  #watch(window: AppWindow): void {
    if (this.#watched.has(window)) return;
    this.#watched.add(window);
    const closeAll = (crashMessage?: string): void => {
      for (const surface of this.#surfacesOf(window)) this.closeSurface(surface, crashMessage);
    };
    window.onClosed(() => closeAll());
    window.onCrashed(() => closeAll('The window that showed the picture crashed.'));
    window.browser.webContents.on('did-navigate', () => closeAll());
  }
}
