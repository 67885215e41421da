import {
  BrowserWindow,
  type MediaAccessPermissionRequest,
  type Session,
  type WebContents,
  app,
  dialog,
  protocol,
  shell,
} from 'electron';

export const SCHEME = 'holdfast';
export const PAGE_URL = `${SCHEME}://app/`;
/** Another origin, so that the customer display cannot fetch what is served to the till. */
export const DISPLAY_URL = `${SCHEME}://display/`;

// Terminal JS talks to the reader across the shop's network, from our page or from its own frame.
const READER_PERMISSIONS = new Set(['local-network', 'local-network-access']);
const READER_ORIGINS = new Set([`${SCHEME}://app`, 'https://js.stripe.com']);

export function isOurPage(url: string, page = PAGE_URL): boolean {
  return url.split(/[?#]/)[0] === page;
}

/** Found by its page: Electron promises no order for its windows, and one may face the customer. */
export function tillWindow(): BrowserWindow | undefined {
  return BrowserWindow.getAllWindows().find(({ webContents }) => isOurPage(webContents.getURL()));
}

function mayHave(permission: string, requester: string): boolean {
  // `URL` gives no origin for a scheme of our own.
  const url = URL.parse(requester);
  return READER_PERMISSIONS.has(permission) && READER_ORIGINS.has(`${url?.protocol}//${url?.host}`);
}

function isForPhoto(request: MediaAccessPermissionRequest): boolean {
  const { isMainFrame, requestingUrl, mediaTypes } = request;
  return isMainFrame && isOurPage(requestingUrl) && mediaTypes?.join() === 'video';
}

/** Stripe's script runs in our page too, so each use is confirmed where no script can answer. */
async function confirmCamera(): Promise<boolean> {
  // On macOS, a box with no window stops the main process until it is answered.
  const till = tillWindow();
  if (!till) return false;
  const { response } = await dialog.showMessageBox(till, {
    type: 'question',
    message: 'Turn the camera on?',
    detail: 'Only if you have just asked to take a member’s photo.',
    buttons: ['Not now', 'Turn on'],
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}

function openInBrowser(address: string, from: WebContents): void {
  const url = URL.parse(address);
  // A name before the host is how one site passes for another.
  if (url?.protocol !== 'https:' || url.username || url.password) return;
  if (isOurPage(from.getURL())) shell.openExternal(url.href).catch(console.error);
}

function confine(contents: WebContents): void {
  contents.setWindowOpenHandler(({ url }) => {
    openInBrowser(url, contents);
    return { action: 'deny' };
  });
  contents.on('will-navigate', (event) => {
    // `location.reload()` comes this way too.
    if (isOurPage(event.url)) return;
    event.preventDefault();
    openInBrowser(event.url, contents);
  });
  contents.on('will-attach-webview', (event) => event.preventDefault());
}

/** Electron takes these only before it is ready. */
export function guardApp(): void {
  app.enableSandbox();
  protocol.registerSchemesAsPrivileged([
    {
      scheme: SCHEME,
      privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true },
    },
  ]);
  app.on('web-contents-created', (_event, contents) => confine(contents));
  // Electron would show any server that asks the first certificate that this computer holds.
  app.on('select-client-certificate', (event, _contents, _url, _certificates, choose) => {
    event.preventDefault();
    choose();
  });
}

export function guardSession(session: Session): void {
  // With any language set, dictionaries are fetched from Google even for a window that checks nothing.
  session.setSpellCheckerLanguages([]);
  session.on('will-download', (event, item) => {
    // Exports and PDFs are put together in the till's page.
    if (!item.getURL().startsWith(`blob:${PAGE_URL}`)) event.preventDefault();
  });
  session.setPermissionCheckHandler((_contents, permission, origin) => mayHave(permission, origin));
  session.setPermissionRequestHandler((_contents, permission, answer, request) => {
    if (permission === 'media' && isForPhoto(request))
      confirmCamera().then(answer, () => answer(false));
    else answer(mayHave(permission, request.requestingUrl));
  });
}
