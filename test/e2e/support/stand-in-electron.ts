import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { chromiumFetch } from './stand-in-system.ts';

export { utilityProcess } from './stand-in-system.ts';

// What the built main process gets when it imports `electron` under Node. It is written from
// Electron's types and documentation, and refuses what they say Electron refuses.

export interface Machine {
  readonly anotherCopyRuns?: boolean;
  readonly keychain?: 'working' | 'basic_text' | 'locked' | 'missing' | 'rotated';
  /** The buttons pressed in message boxes, in order. Once they run out a box stays open. */
  readonly presses?: string[];
  /** The paths chosen in file dialogs, in order. Once they run out a dialog is dismissed. */
  readonly choices?: string[];
  /** How many screens it has, side by side. */
  readonly screens?: number;
}

const machine: Machine = JSON.parse(process.env.STAND_IN_MACHINE ?? '{}');
const { keychain = 'working', presses = [], choices = [] } = machine;

/** What the app has asked of Electron, for tests to look at. */
export const seen = {
  sandboxed: false,
  schemes: [] as { scheme: string; privileges: Record<string, boolean> }[],
  opened: [] as string[],
  menu: [] as { role?: string; submenu?: { role?: string; label?: string; click?(): void }[] }[],
  focused: 0,
  reloads: 0,
  /** The page of the window that each dialog was attached to. */
  dialogsOver: [] as (string | null)[],
  dictionaries: ['en-US'],
};

const tell = (message: object) => process.send?.(message);
const ready = Promise.withResolvers<void>();
let isReady = false;

export function becomeReady() {
  isReady = true;
  ready.resolve();
}

function demandReady(wanted: boolean, what: string) {
  if (isReady !== wanted) throw new Error(`${what} is for ${wanted ? 'after' : 'before'} ready.`);
}

const paths = new Map<string, string>();
export const app = Object.assign(new EventEmitter(), {
  isPackaged: true,
  getVersion: () => '0.0.0',
  getPath: (name: string) => paths.get(name),
  setPath: (name: string, path: string) => void paths.set(name, path),
  setAboutPanelOptions() {},
  setAppUserModelId() {},
  relaunch: ({ args }: { args: string[] }) => tell({ kind: 'relaunch', args }),
  whenReady: () => ready.promise,
  requestSingleInstanceLock: () => !machine.anotherCopyRuns,
  enableSandbox() {
    demandReady(false, 'enableSandbox');
    seen.sandboxed = true;
  },
  // After the messages that are still on their way to the test.
  exit: (code: number) => void process.send?.({}, () => process.exit(code)),
  quit() {
    app.emit('before-quit');
    for (const window of windows.splice(0)) window.emit('close');
    let isPrevented = false;
    app.emit('will-quit', { preventDefault: () => (isPrevented = true) });
    if (!isPrevented) app.exit(0);
  },
});

const schemeHandlers = new Map<string, (request: Request) => Response | Promise<Response>>();
export const protocol = {
  registerSchemesAsPrivileged(schemes: typeof seen.schemes) {
    demandReady(false, 'registerSchemesAsPrivileged');
    seen.schemes = schemes;
  },
  handle(scheme: string, handler: (request: Request) => Promise<Response>) {
    demandReady(true, 'protocol.handle');
    schemeHandlers.set(scheme, handler);
  },
};

/** A plain browser knows no custom scheme, so the page reaches its handler over loopback. */
function serveScheme(base: URL, onListening: (origin: string) => void) {
  const server = createServer({ keepAliveTimeout: 0 }, (request, response) => {
    void (async () => {
      const body = request.method === 'POST' ? await buffer(request) : undefined;
      const handle = schemeHandlers.get(base.protocol.slice(0, -1));
      // Like Electron's, this request has no signal to say that the page has stopped waiting.
      const page = await handle?.(
        new Request(new URL(request.url ?? '/', base), { method: request.method, body }),
      );
      response.writeHead(page?.status ?? 502, Object.fromEntries(page?.headers ?? []));
      response.end(page && Buffer.from(await page.arrayBuffer()));
    })().catch(() => response.destroy());
  });
  server.listen(0, '127.0.0.1', () =>
    onListening(`http://127.0.0.1:${(server.address() as AddressInfo).port}`),
  );
}

let lastWindowId = 0;

class WebContents extends EventEmitter {
  readonly id = ++lastWindowId;
  mainFrame = { parent: null, url: '' };
  openWindow = (_details: { url: string }) => ({ action: 'allow' });
  #isCrashed = false;

  setWindowOpenHandler(handler: WebContents['openWindow']) {
    this.openWindow = handler;
  }
  getURL = () => this.mainFrame.url;
  isDestroyed = () => false;
  isCrashed = () => this.#isCrashed;
  send = (channel: string, ...args: unknown[]) =>
    tell({ kind: 'send', window: this.id, channel, args });
  reload() {
    this.#isCrashed = false;
    seen.reloads++;
    tell({ kind: 'reload' });
  }
  forcefullyCrashRenderer() {
    this.#isCrashed = true;
    tell({ kind: 'crash' });
    this.emit('render-process-gone', {}, { reason: 'crashed' });
  }
}

interface WindowOptions {
  x?: number;
  y?: number;
  width: number;
  height: number;
  fullscreen?: boolean;
  webPreferences: { preload: string };
}

const windows: BrowserWindow[] = [];
export class BrowserWindow extends EventEmitter {
  static getAllWindows = () => windows;
  readonly webContents = new WebContents();
  options: WindowOptions;
  #isMaximized = false;

  constructor(options: WindowOptions) {
    super();
    demandReady(true, 'BrowserWindow');
    this.options = options;
    windows.push(this);
    app.emit('web-contents-created', {}, this.webContents);
  }

  async loadURL(url: string) {
    this.webContents.mainFrame.url = url;
    const preload = readFileSync(this.options.webPreferences.preload, 'utf8');
    serveScheme(new URL(url), (origin) =>
      tell({ kind: 'load', window: this.webContents.id, origin, preload }),
    );
  }
  getNormalBounds() {
    const { x = 0, y = 0, width, height } = this.options;
    return { x, y, width, height };
  }
  getBounds = () => this.getNormalBounds();
  removeMenu = () => {};
  showInactive = () => {};
  setBounds = (bounds: object) => void Object.assign(this.options, bounds);
  setFullScreen(isOn: boolean) {
    this.options.fullscreen = isOn;
    this.emit(isOn ? 'enter-full-screen' : 'leave-full-screen');
  }
  isFullScreen = () => this.options.fullscreen ?? false;
  maximize = () => void (this.#isMaximized = true);
  isMaximized = () => this.#isMaximized;
  isMinimized = () => false;
  isDestroyed = () => !windows.includes(this);
  focus = () => seen.focused++;
  close() {
    this.emit('close');
    this.destroy();
  }
  destroy() {
    windows.splice(windows.indexOf(this), 1);
    if (windows.length === 0) app.emit('window-all-closed');
  }
}

type Invoked = (event: object, ...args: unknown[]) => unknown;
export const ipcMain = Object.assign(new EventEmitter(), {
  handlers: new Map<string, Invoked>(),
  handle: (channel: string, handler: Invoked) => void ipcMain.handlers.set(channel, handler),
});

// Without handlers, Electron grants everything.
const defaultSession = Object.assign(new EventEmitter(), {
  setSpellCheckerLanguages: (languages: string[]) => void (seen.dictionaries = languages),
  check: (..._args: unknown[]) => true,
  request: (_contents: unknown, _name: string, answer: (is: boolean) => void, _details: object) =>
    answer(true),
  setPermissionCheckHandler: (check: () => boolean) => void (defaultSession.check = check),
  setPermissionRequestHandler: (request: () => void) => void (defaultSession.request = request),
});
export const session = {
  fromPartition() {
    demandReady(true, 'session');
    return { fetch: chromiumFetch };
  },
  get defaultSession() {
    demandReady(true, 'session');
    return defaultSession;
  },
};

const sealTag = { basic_text: 'v10', rotated: 'v12' }[keychain as string] ?? 'v11';
const scramble = (bytes: Buffer) => Buffer.from(bytes.map((byte) => byte ^ 0x5a));
function demandKeychain() {
  demandReady(true, 'safeStorage');
  if (keychain === 'locked' || keychain === 'missing') throw new Error('No key is available.');
}
export const safeStorage = {
  getSelectedStorageBackend: () => (keychain === 'basic_text' ? keychain : 'gnome_libsecret'),
  isAsyncEncryptionAvailable: async () => keychain !== 'missing',
  async encryptStringAsync(text: string) {
    demandKeychain();
    return Buffer.concat([Buffer.from(sealTag), scramble(Buffer.from(text))]);
  },
  async decryptStringAsync(sealed: Buffer) {
    demandKeychain();
    const shouldReEncrypt = sealed.toString('latin1', 0, 3) !== sealTag;
    return { result: scramble(sealed.subarray(3)).toString(), shouldReEncrypt };
  },
};

export interface MessageBox {
  message: string;
  detail: string;
  buttons: string[];
  cancelId?: number;
  signal?: AbortSignal;
}
const noteParent = ([first]: unknown[]) =>
  seen.dialogsOver.push(first instanceof BrowserWindow ? first.webContents.getURL() : null);
export const dialog = {
  showErrorBox: (message: string, detail: string) =>
    tell({ kind: 'box', box: { message, detail, buttons: [] } }),
  showMessageBox(...args: unknown[]) {
    demandReady(true, 'showMessageBox');
    noteParent(args);
    const { message, detail, buttons, signal, cancelId } = args.at(-1) as MessageBox;
    tell({ kind: 'box', box: { message, detail, buttons } });
    const pressed = presses.shift();
    return new Promise((resolve) => {
      if (pressed) resolve({ response: buttons.indexOf(pressed) });
      signal?.addEventListener('abort', () => resolve({ response: cancelId }));
    });
  },
  async showOpenDialog(...args: unknown[]) {
    noteParent(args);
    return { canceled: choices.length === 0, filePaths: choices.splice(0, 1) };
  },
};

const open = async (what: string) => void seen.opened.push(what);
export const shell = { openExternal: open, openPath: open };
export const nativeTheme = { shouldUseDarkColors: false };
const displays = Array.from({ length: machine.screens ?? 1 }, (_, index) => ({
  id: 70 + index,
  bounds: { x: 1920 * index, y: 0, width: 1920, height: 1080 },
}));
export const screen = Object.assign(new EventEmitter(), {
  getAllDisplays: () => displays,
  getDisplayMatching: ({ x }: { x: number }) => displays[Math.floor(x / 1920)] ?? displays[0],
  unplugLast: (): unknown => screen.emit('display-removed', {}, displays.pop()),
});
export const Menu = {
  buildFromTemplate: (template: typeof seen.menu) => template,
  setApplicationMenu: (menu: typeof seen.menu) => void (seen.menu = menu),
};

export default { app, ipcMain, shell };
