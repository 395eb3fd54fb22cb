import type { LayerReport } from '../../common/pure/movie/layer.js';
import type { FaultData } from '../../common/pure/movie/remote-calls.js';
import type { Size } from '../../common/pure/picture.js';
import type { MovieDevice } from '../../drivers/movie/movie-device.js';
import type { Context } from '../context.js';
import { DesktopHost } from '../movie/desktop-host.js';
import type { Page } from '../pages.js';
import * as is from '../payload.js';
import type { Windows } from '../windows.js';

const PICTURE_PAGES: Page[] = ['movie', 'player', 'viewer', 'overlay'];
const MAX_THUMBNAIL_SIDE = 1024;

const isSize = (most: number): is.Check<Size> =>
  is.object<Size>({ width: is.between(0, most), height: is.between(0, most) });
const isSurfaceSize = isSize(2 ** 20);
const isReport = is.object<LayerReport>({
  drawnSerial: is.optional(is.integer),
  framesDrawn: is.optional(is.integer),
  framesSkipped: is.optional(is.integer),
  path: is.optional(is.oneOf('webcodecs', 'ffmpeg')),
  fault: is.optional(is.object<FaultData>({ errorName: is.optional(is.text), message: is.text })),
  faultSerial: is.optional(is.integer),
});

/** Called before the engine exists and before Electron is ready. */
export function createWindowHost(windows: Windows): DesktopHost {
  return new DesktopHost(windows);
}

export function install({ engine, ipc }: Context): void {
  const host = engine.services.windows as DesktopHost;
  const key = is.integer;
  const movieOf = async (device: number): Promise<MovieDevice> => {
    const { MovieDevice } = await import('../../drivers/movie/movie-device.js');
    const found = engine.device(device);
    if (found instanceof MovieDevice) return found;
    throw new Error(`Device ${device} is not a movie.`);
  };

  const isOpening = is.object({ key, size: isSurfaceSize, isWholeWindow: is.boolean });
  ipc.handle('movie.openSurface', PICTURE_PAGES, isOpening, (input, window) =>
    host.openSurface(window, input.key, input.size, input.isWholeWindow),
  );
  ipc.handle('movie.sizeSurface', PICTURE_PAGES, is.object({ key, size: isSurfaceSize }), (input, window) => {
    const surface = host.surfaceOf(window, input.key);
    if (surface) surface.size = input.size;
  });
  ipc.handle('movie.closeSurface', PICTURE_PAGES, is.object({ key }), (input, window) => {
    const surface = host.surfaceOf(window, input.key);
    if (surface) host.closeSurface(surface);
  });
  ipc.handle(
    'movie.report',
    PICTURE_PAGES,
    is.object({ key, layerId: is.integer, report: isReport }),
    (input, window) => host.surfaceOf(window, input.key)?.report(input.layerId, input.report),
  );
  ipc.handle('movie.stamped', PICTURE_PAGES, is.object({ key, stampId: is.integer }), (input, window) =>
    host.surfaceOf(window, input.key)?.stamped(input.stampId),
  );

  const isThumbnail = is.object({ device: is.integer, positionMs: is.number, room: isSize(MAX_THUMBNAIL_SIDE) });
  ipc.handle('movie.thumbnail', 'player', isThumbnail, async ({ device, positionMs, room }) =>
    (await movieOf(device)).thumbnail(positionMs, room),
  );
  ipc.handle('movie.subtitleCues', ['player', 'movie'], is.object({ device: is.integer }), async ({ device }) =>
    (await movieOf(device)).subtitleCues(),
  );
}
