// The desktop app's entry. Sound starts from here at once, before Electron is ready and whatever the window is doing.
import { app } from 'electron';
import path from 'node:path';
import { homeFolder } from '../common/locations.js';
import type { MaybePromise } from '../common/promises.js';
import { createEngine } from '../engine.js';
import { openLibrary } from '../library/library.js';
import { readPreferences, writePreferences } from '../library/preferences.js';
import { messageOf } from '../mci/errors.js';
import { NowPlaying } from '../playlist/now-playing.js';
import { Player } from '../playlist/player.js';
import type { Context } from './context.js';
import { FEATURES } from './features/index.js';
import { createWindowHost } from './features/movie.js';
import { showPlayer } from './features/player.js';
import { FileOpeners } from './file-openers.js';
import { Ipc } from './ipc.js';
import { parseLaunch, type LaunchRequest } from './launch-request.js';
import { Menus } from './menus.js';
import { Notices } from './notices.js';
import { manageQuitting } from './quitting.js';
import { Windows } from './windows.js';

function assemble(request: LaunchRequest): Context {
  const notices = new Notices();
  const library = openLibrary((message) => notices.show('warning', message));
  const windows = new Windows(library.windowPlaces);
  const engine = createEngine({
    windows: createWindowHost(windows),
    preferences: { ...readPreferences(library.settings), cdImage: request.cdImage },
  });
  if (request.files.length > 0) engine.output.warmUp();
  engine.preferences.onChange((changes) => writePreferences(library.settings, changes));
  engine.onWarning((message) => notices.show('warning', message));

  const player = new Player(engine, library, engine.output.clock);
  const quitTasks: (() => MaybePromise<unknown>)[] = [];
  manageQuitting(windows, {
    mayQuit: () => player.mayClose(),
    async close() {
      await Promise.allSettled([...quitTasks, () => player.close()].map(async (task) => task()));
      await engine.close();
      library.close();
    },
  });
  return {
    engine,
    library,
    windows,
    notices,
    player,
    nowPlaying: new NowPlaying(player),
    ipc: new Ipc(windows),
    menus: new Menus(),
    files: new FileOpeners(notices, (files) => player.openFiles(files)),
    onQuit: (task) => quitTasks.push(task),
  };
}

async function serve(context: Context, request: LaunchRequest): Promise<void> {
  const { engine, files, notices } = context;
  if (request.cdImage) engine.preferences.update({ cdImage: request.cdImage });
  const opened = files.open(request.files);
  if (request.files.length > 0 && request.files.every((file) => files.openerOf(file)?.hasOwnWindow)) {
    await opened;
    // Errors are shown in the player.
    if (!notices.hasError) return;
  }
  await showPlayer(context);
}

function start(firstRequest: LaunchRequest): void {
  const context = assemble(firstRequest);
  // Electron's own answer is a modal box, which would stop every command until it was closed.
  process.on('uncaughtException', (error) => {
    console.error(error);
    context.notices.show('error', `Canyon met a fault of its own: ${messageOf(error)}`);
  });
  for (const feature of FEATURES) feature.install(context);

  app.on('second-instance', (_event, words, folder, request) => {
    void serve(context, (request as LaunchRequest | null) ?? parseLaunch(words.slice(1), folder));
  });
  app.on('open-file', (event, file) => {
    event.preventDefault();
    void serve(context, { files: [file] });
  });
  app.on('activate', (_event, hasVisibleWindows) => hasVisibleWindows || void showPlayer(context));
  void serve(context, { files: firstRequest.files });
}

// Chromium keys the single instance on this folder, so each CANYON_HOME has an app of its own.
app.setPath('userData', path.join(homeFolder(), 'chromium'));

const words = process.argv.slice(1);
// Under `electron .`, the first word that is no switch is the app's own folder.
if (process.defaultApp)
  words.splice(
    words.findIndex((word) => !word.startsWith('-')),
    1,
  );
const request = parseLaunch(words, process.cwd());
if (app.requestSingleInstanceLock({ ...request })) start(request);
else app.exit();
