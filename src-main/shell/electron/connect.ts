import { type IpcMainInvokeEvent, type WebContents, ipcMain, protocol } from 'electron';
import { Refusal, problemOf } from '../../base/refusal.ts';
import type { Access, Answer, Host } from '../../station/index.ts';
import { parseCall } from '../call.ts';
import { CALL_CHANNEL, PUSH_CHANNEL } from './channels.ts';
import type { DisplayWindow } from './display-window.ts';
import { DISPLAY_URL, PAGE_URL, SCHEME, isOurPage } from './guards.ts';

/** A page of ours: its address, the window that shows it if one does, and what it may reach. */
interface Page {
  readonly url: string;
  readonly contents: () => WebContents | undefined;
  readonly access: Access;
}

function servePages(pages: readonly Page[], contents: WebContents): void {
  // Electron does not say when a request is abandoned, and the practice reader's wait would outlive its page.
  let pageLife = new AbortController();
  const endPage = (): void => {
    pageLife.abort();
    pageLife = new AbortController();
  };
  contents.on('did-navigate', endPage);
  contents.on('render-process-gone', endPage);

  protocol.handle(SCHEME, (request) => {
    const page = pages.find(({ url }) => request.url.startsWith(url));
    return page
      ? page.access.servePage(new Request(request, { signal: pageLife.signal }))
      : new Response('Not found', { status: 404 });
  });
}

function isFrom(page: Page, { sender, senderFrame }: IpcMainInvokeEvent): boolean {
  return (
    sender === page.contents() &&
    senderFrame?.parent === null &&
    isOurPage(senderFrame.url, page.url)
  );
}

/** Gives the till its page, the API and the pushes, and the customer display its share of each. */
export function connect(host: Host, till: WebContents, display: DisplayWindow): void {
  const pages: readonly Page[] = [
    { url: PAGE_URL, contents: () => till, access: host },
    {
      url: DISPLAY_URL,
      contents: () => display.window?.webContents,
      access: host.offerDisplay((isShown) => {
        display.show(isShown);
        return null;
      }),
    },
  ];

  async function answer(event: IpcMainInvokeEvent, text: unknown): Promise<Answer> {
    const caller = pages.find((page) => isFrom(page, event));
    if (!caller) throw new Refusal('forbidden', 'Holdfast takes calls only from its own window.');
    const { name, input } = parseCall(typeof text === 'string' ? text : '');
    return caller.access.call(name, input);
  }

  servePages(pages, till);
  // electron-store listens there for renderers of its own, and tells any sender where its files are.
  ipcMain.removeAllListeners('electron-store-get-data');
  ipcMain.handle(CALL_CHANNEL, async (event, text: unknown) =>
    JSON.stringify(
      await answer(event, text).catch((error: unknown) => ({ error: problemOf(error) })),
    ),
  );
  for (const page of pages) {
    page.access.subscribe((push) => {
      const contents = page.contents();
      if (!contents || contents.isDestroyed() || contents.isCrashed()) return;
      contents.send(PUSH_CHANNEL, JSON.stringify(push));
    });
  }
}
