import { join } from 'node:path';
import {
  BrowserWindow,
  type BrowserWindowConstructorOptions,
  type Rectangle,
  app,
  dialog,
  nativeTheme,
  screen,
} from 'electron';
import Store from 'electron-store';
import { z } from 'zod';
import { MINUTE_MS } from '../../base/clock.ts';

const MAX_RELOADS_A_MINUTE = 3;
/** How much of a window must be on a screen for someone to drag the rest back. */
const GRIP_PX = 100;

const placement = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }),
  isMaximized: z.boolean(),
  isFullScreen: z.boolean(),
});

function isOnScreen({ x, y, width }: Rectangle): boolean {
  return screen
    .getAllDisplays()
    .some(
      ({ bounds: area }) =>
        x + width >= area.x + GRIP_PX &&
        x <= area.x + area.width - GRIP_PX &&
        y >= area.y - GRIP_PX &&
        y <= area.y + area.height - GRIP_PX,
    );
}

function rememberPlacement(window: BrowserWindow, preferences: Store): void {
  const remember = (isFullScreen: boolean): void => {
    try {
      const bounds = window.getNormalBounds();
      preferences.set('window', { bounds, isMaximized: window.isMaximized(), isFullScreen });
    } catch {
      // A full disk must not keep the window from closing.
    }
  };
  window.on('close', () => remember(window.isFullScreen()));
  // A till is as often switched off at the wall as closed.
  window.on('enter-full-screen', () => remember(true));
  window.on('leave-full-screen', () => remember(false));
}

/** The cart and any payment are in main, so a fresh page carries on where the last one stopped. */
function reloadAfterCrashes(window: BrowserWindow): void {
  let crashTimes: number[] = [];

  async function recover(): Promise<void> {
    const now = performance.now();
    crashTimes = [...crashTimes.filter((time) => now - time < MINUTE_MS), now];
    if (crashTimes.length > MAX_RELOADS_A_MINUTE) {
      const { response } = await dialog.showMessageBox(window, {
        type: 'error',
        message: 'Holdfast’s window keeps stopping',
        detail: 'Every sale is saved, and so is the cart. Restarting the computer may help.',
        buttons: ['Try again', 'Quit'],
        cancelId: 0,
      });
      if (response === 1) return app.quit();
      crashTimes = [];
    }
    if (!window.isDestroyed()) window.webContents.reload();
  }

  window.webContents.on('render-process-gone', (_event, { reason }) => {
    // Navigating from inside this event can take the main process down too.
    if (reason !== 'clean-exit') setImmediate(() => void recover());
  });
}

/** A page that hangs cannot be reloaded from the menu, which asks the page itself. */
function offerReloadWhenStuck(window: BrowserWindow): void {
  let asking: AbortController | null = null;

  async function ask(): Promise<void> {
    if (asking) return;
    asking = new AbortController();
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message: 'Holdfast’s window is not answering',
      detail: 'Reloading it loses no sale, and keeps the cart.',
      buttons: ['Wait', 'Reload'],
      cancelId: 0,
      signal: asking.signal,
    });
    asking = null;
    // It then comes back as after any crash.
    if (response === 1 && !window.isDestroyed()) window.webContents.forcefullyCrashRenderer();
  }

  window.on('unresponsive', () => void ask());
  window.on('responsive', () => asking?.abort());
}

export function openPreferences(): Store {
  return new Store({ name: 'preferences', clearInvalidConfig: true });
}

/** What the till's window and the customer's have in common. */
export function windowBasics(title: string): BrowserWindowConstructorOptions {
  return {
    title,
    icon: join(import.meta.dirname, '../../resources/icon.png'),
    autoHideMenuBar: true,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#121816' : '#f3f3f1',
    webPreferences: {
      preload: join(import.meta.dirname, '../preload/index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      devTools: !app.isPackaged,
      spellcheck: false,
      // The card reader is driven from this page, even while another window covers it.
      backgroundThrottling: false,
    },
  };
}

export function createWindow(): BrowserWindow {
  const preferences = openPreferences();
  const saved = placement.safeParse(preferences.get('window')).data;
  const window = new BrowserWindow({
    ...windowBasics('Holdfast'),
    ...(saved && isOnScreen(saved.bounds) ? saved.bounds : { width: 1366, height: 768 }),
    minWidth: 1024,
    minHeight: 640,
    // An explicit `false` would disable macOS's full-screen button.
    ...(saved?.isFullScreen && { fullscreen: true }),
  });
  if (saved?.isMaximized) window.maximize();
  rememberPlacement(window, preferences);
  reloadAfterCrashes(window);
  offerReloadWhenStuck(window);
  return window;
}
