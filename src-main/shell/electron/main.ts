import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { app, dialog, session } from 'electron';
import { defaultHome } from '../../station/index.ts';
import { keepHeapSmall } from '../heap.ts';
import { connect } from './connect.ts';
import { DisplayWindow } from './display-window.ts';
import { PAGE_URL, guardApp, guardSession } from './guards.ts';
import { EXPLAINED_FAILURE, restartAfterBugs } from './last-resort.ts';
import { installMenu } from './menu.ts';
import { messageOf, openShop } from './open-shop.ts';
import { createWindow } from './window.ts';

/** As in electron-builder.yml. Windows matches the window to a pinned shortcut by it. */
const APP_ID = 'app.holdfast.station';

async function start(home: string): Promise<void> {
  // Electron's own files, the preferences and the single-instance lock all follow the home folder.
  const ownFolder = join(home, 'desktop');
  mkdirSync(ownFolder, { recursive: true, mode: 0o700 });
  app.setPath('userData', ownFolder);
  if (!app.requestSingleInstanceLock()) return app.exit(0);
  restartAfterBugs(ownFolder);
  guardApp();
  if (process.platform === 'win32') app.setAppUserModelId(APP_ID);

  await app.whenReady();
  guardSession(session.defaultSession);
  let display: DisplayWindow | undefined;
  installMenu(home, (isShown) => display?.show(isShown));
  const host = await openShop(home);
  if (!host) return app.exit(EXPLAINED_FAILURE);

  keepHeapSmall();
  const window = createWindow();
  display = new DisplayWindow(window);
  connect(host, window.webContents, display);
  app.on('second-instance', () => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void host.close().finally(() => app.exit(0));
  });
  // It rejects when a reload or a crash cuts the first load short, and neither is a reason to quit.
  window.loadURL(PAGE_URL).catch(console.error);
  display.arrange();
}

// Not awaited at the top level: Electron gets ready only once this module has finished.
start(resolve(defaultHome())).catch((error: unknown) => {
  dialog.showErrorBox('Holdfast cannot start', messageOf(error));
  app.exit(EXPLAINED_FAILURE);
});
