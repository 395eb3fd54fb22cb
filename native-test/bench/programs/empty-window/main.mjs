// The least that an Electron app can do. Its one word lets the benchmark see that the page has been painted.
import { app, BrowserWindow } from 'electron';

const PAGE = '<body style="display: grid; place-content: center; height: 90vh; font-size: 40px">Empty</body>';

app.whenReady().then(() => new BrowserWindow({ width: 1040, height: 680 }).loadURL(`data:text/html,${PAGE}`));
