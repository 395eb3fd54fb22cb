import { pathToFileURL } from 'node:url';
import { findPlugin, pluginFolder } from '../common/plugin-folder.js';
import type { MaybePromise } from '../common/promises.js';
import type { Driver } from '../mci/driver.js';
import * as kit from './driver-kit.js';
import type { Services } from './services.js';

/** The pieces that drivers are built from. A plug-in is handed them, since it cannot import an installed app. */
export type DriverKit = typeof kit;

/** The `createDriver` export of a plug-in. */
export type CreateDriver = (kit: DriverKit, services: Services) => MaybePromise<Driver>;

/** Loads a driver from the user's plug-in folder, and from nowhere else. It throws the reason when it cannot. */
export async function loadPluginDriver(name: string, services: Services): Promise<Driver> {
  const file = findPlugin(name, services.homeFolder);
  if (!file) throw new Error(`there is no plug-in of that name in ${pluginFolder(services.homeFolder)}`);
  const { createDriver } = (await import(pathToFileURL(file).href)) as { createDriver?: CreateDriver };
  if (typeof createDriver !== 'function') throw new Error(`${file} does not export createDriver`);
  const driver = await createDriver(kit, services);
  if (typeof driver?.driverProc === 'function' && typeof driver.openDevice === 'function') return driver;
  throw new Error(`createDriver in ${file} did not return an object with driverProc and openDevice`);
}
