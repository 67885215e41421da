import { test } from './support/desktop.ts';
import { expect } from './support/index.ts';

const TILL = 'holdfast://app/';

test('the window is sandboxed and isolated, on a secure scheme under a strict policy', async ({
  launchMain,
}) => {
  const app = launchMain();
  const origin = await app.shown();
  const { sandboxed, dictionaries, schemes, preferences, url, menu } = await app.evaluate(
    ({ seen, BrowserWindow }) => {
      const [window] = BrowserWindow.getAllWindows();
      return {
        ...seen,
        menu: seen.menu.flatMap(({ submenu = [] }) => submenu.map((item) => item.role)),
        preferences: window.options.webPreferences,
        url: window.webContents.mainFrame.url,
      };
    },
  );
  expect(sandboxed).toBe(true);
  expect(dictionaries).toEqual([]);
  expect(preferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    devTools: false,
  });
  expect(url).toBe('holdfast://app/');
  expect(schemes).toEqual([
    {
      scheme: 'holdfast',
      privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true },
    },
  ]);
  expect(menu).toContain('togglefullscreen');
  expect(menu).not.toContain('toggleDevTools');
  const policy = (await fetch(origin)).headers.get('content-security-policy');
  expect(policy).toContain(`default-src 'none'; script-src 'self';`);
  expect((await fetch(`${origin}/assets/..%2F..%2Fmain%2Fcli.js`)).status).toBe(404);
});

test('only the window’s own top frame may call the station', async ({ launchMain }) => {
  const app = launchMain();
  await app.shown();
  const outcomes = await app.evaluate(async ({ ipcMain, BrowserWindow }) => {
    const sender = BrowserWindow.getAllWindows()[0].webContents;
    const top = sender.mainFrame;
    const call = async (event: object, text: unknown = '{"name":"host.get"}') => {
      const answer = await ipcMain.handlers.get('holdfast:call')?.(event, text);
      return JSON.parse(answer as string).error?.code ?? 'answered';
    };
    return {
      channels: [...ipcMain.handlers.keys(), ...ipcMain.eventNames()],
      ours: await call({ sender, senderFrame: top }),
      childFrame: await call({ sender, senderFrame: { parent: top, url: top.url } }),
      otherPage: await call({ sender, senderFrame: { parent: null, url: 'holdfast://app.test/' } }),
      otherWindow: await call({ sender: {}, senderFrame: top }),
      goneFrame: await call({ sender, senderFrame: null }),
      notText: await call({ sender, senderFrame: top }, { name: 'host.get' }),
    };
  });
  expect(outcomes).toEqual({
    channels: ['holdfast:call'],
    ours: 'answered',
    childFrame: 'forbidden',
    otherPage: 'forbidden',
    otherWindow: 'forbidden',
    goneFrame: 'forbidden',
    notText: 'bad_request',
  });
});

test('the window goes nowhere else, and only https links reach the system’s browser', async ({
  launchMain,
}) => {
  const app = launchMain();
  await app.shown();
  const outcome = await app.evaluate(({ seen, BrowserWindow }) => {
    const contents = BrowserWindow.getAllWindows()[0].webContents;
    const goesAhead = (name: string, url = '') => {
      let isPrevented = false;
      contents.emit(name, { url, preventDefault: () => (isPrevented = true) });
      return !isPrevented;
    };
    const urls = [
      'holdfast://app/#/orders',
      'holdfast://other/',
      'https://shop.test/',
      'https://stripe.com@shop.test/',
      'http://shop.test/',
      'file:///receipt.html',
      'not an address',
    ];
    return {
      navigated: urls.filter((url) => goesAhead('will-navigate', url)),
      newWindows: urls.filter((url) => contents.openWindow({ url }).action !== 'deny'),
      webview: goesAhead('will-attach-webview'),
      opened: seen.opened,
    };
  });
  expect(outcome).toEqual({
    navigated: ['holdfast://app/#/orders'],
    newWindows: [],
    webview: false,
    opened: ['https://shop.test/', 'https://shop.test/'],
  });
});

test('the one permission granted unasked is the local network, for the card reader', async ({
  launchMain,
}) => {
  const app = launchMain();
  await app.shown();
  const { checked, requested } = await app.evaluate(({ session }) => {
    const granted = { checked: [] as string[], requested: [] as string[] };
    for (const url of ['holdfast://app/', 'https://js.stripe.com', 'https://shop.test/', '']) {
      for (const name of [
        'local-network',
        'local-network-access',
        'media',
        'usb',
        'openExternal',
      ]) {
        if (session.defaultSession.check(null, name, url)) granted.checked.push(`${url} ${name}`);
        const answer = (is: boolean) => is && granted.requested.push(`${url} ${name}`);
        session.defaultSession.request(null, name, answer, { requestingUrl: url });
      }
    }
    return granted;
  });
  expect(checked).toEqual([
    'holdfast://app/ local-network',
    'holdfast://app/ local-network-access',
    'https://js.stripe.com local-network',
    'https://js.stripe.com local-network-access',
  ]);
  expect(requested).toEqual(checked);
});

test('the camera is for our own page, without sound, and is confirmed each time', async ({
  launchMain,
}) => {
  const app = launchMain({ presses: ['Turn on', 'Not now'] });
  await app.shown();
  const answers = await app.evaluate(({ session }) => {
    const photo = {
      requestingUrl: 'holdfast://app/#/customers',
      isMainFrame: true,
      mediaTypes: ['video'],
    };
    const requests = [
      { ...photo, mediaTypes: ['video', 'audio'] },
      { ...photo, isMainFrame: false },
      { ...photo, requestingUrl: 'holdfast://display/' },
      photo,
      photo,
    ];
    return Promise.all(
      requests.map(
        (request) =>
          new Promise((answer) => session.defaultSession.request(null, 'media', answer, request)),
      ),
    );
  });
  expect(answers).toEqual([false, false, false, true, false]);
  expect(await app.evaluate(({ seen }) => seen.dialogsOver)).toEqual([TILL, TILL]);
});

test('only the till’s own files are downloaded, and no server is shown a certificate', async ({
  launchMain,
}) => {
  const main = launchMain();
  await main.shown();
  const outcome = await main.evaluate(({ app, session }) => {
    const goesAhead = (emitter, name, ...args) => {
      let isPrevented = false;
      emitter.emit(name, { preventDefault: () => (isPrevented = true) }, ...args);
      return !isPrevented;
    };
    const urls = [
      'blob:holdfast://app/1',
      'blob:holdfast://display/1',
      'blob:https://js.stripe.com/1',
      'https://shop.test/setup.exe',
    ];
    const chosen = [];
    const choose = (certificate = 'none') => chosen.push(certificate);
    if (goesAhead(app, 'select-client-certificate', null, 'shop.test', ['mine'], choose))
      choose('mine');
    const saved = urls.filter((url) =>
      goesAhead(session.defaultSession, 'will-download', { getURL: () => url }),
    );
    return { saved, chosen };
  });
  expect(outcome).toEqual({ saved: ['blob:holdfast://app/1'], chosen: ['none'] });
});

test('the customer’s screen gets no dialog and opens no link', async ({ launchMain }) => {
  const app = launchMain({ screens: 2 });
  await app.shown();
  await app.evaluate(({ seen, BrowserWindow }) => {
    const items = seen.menu.flatMap(({ submenu = [] }) => submenu);
    items.find(({ label }) => label === 'Open Customer Display').click();
    // Electron promises no order.
    const [display] = BrowserWindow.getAllWindows().reverse();
    display.webContents.openWindow({ url: 'https://shop.test/' });
  });
  await app.call('backups.chooseFolder');
  expect(await app.evaluate(({ seen }) => [seen.opened, seen.dialogsOver])).toEqual([[], [TILL]]);
});
