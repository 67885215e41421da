import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runHoldfast, startHoldfast } from './support/command.ts';
import { CHALK, button, paidHeading, payForChalk } from './support/counter.ts';
import { test } from './support/desktop.ts';
import { expect } from './support/index.ts';

test.describe('on a first launch', () => {
  test.use({ hasPractice: false });

  test('a second copy leaves at once, and the first comes to the front', async ({
    launch,
    home,
  }) => {
    expect(await (await launch({ anotherCopyRuns: true })).exitCode).toBe(0);
    expect(existsSync(join(home, 'practice'))).toBe(false);

    const first = await launch();
    await first.shown();
    const focused = await first.evaluate(({ app, seen }) => {
      app.emit('second-instance');
      return seen.focused;
    });
    expect(focused).toBe(1);
  });
});

test('the window returns where it was, unless that screen has gone', async ({
  launchMain,
  home,
}) => {
  async function placeAfter(next: object) {
    const app = launchMain();
    await app.shown();
    const place = await app.evaluate(({ BrowserWindow }, bounds) => {
      const [window] = BrowserWindow.getAllWindows();
      const found = { ...window.getNormalBounds(), isFullScreen: window.isFullScreen() };
      window.setFullScreen(!found.isFullScreen);
      window.setBounds(bounds);
      return found;
    }, next);
    expect(await app.quit()).toBe(0);
    return place;
  }

  const fresh = { x: 0, y: 0, width: 1366, height: 768, isFullScreen: false };
  const moved = { x: 200, y: 50, width: 1100, height: 800 };
  expect(await placeAfter(moved)).toEqual(fresh);
  expect(await placeAfter({ x: 2500 })).toEqual({ ...moved, isFullScreen: true });
  expect(await placeAfter(moved)).toEqual(fresh);
  writeFileSync(join(home, 'desktop', 'preferences.json'), '{"window": {');
  expect(await placeAfter(moved)).toEqual(fresh);
});

test('a window that crashes mid-payment comes back and takes the card once', async ({
  launch,
  simulator,
  watch,
}) => {
  const app = await launch({}, ['--stripe-url', simulator.url]);
  watch.allow(new RegExp(`^Failed to load resource.* ${await app.shown()}/`));
  let timesAsked = 0;
  app.page.on('response', (response) => {
    if (response.url().endsWith('/collectPaymentMethod')) timesAsked++;
  });
  await payForChalk(app.page);
  await button(app.page, 'Card').click();
  await expect.poll(() => timesAsked).toBe(1);
  await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.forcefullyCrashRenderer(),
  );
  // A card tapped before the new page asks for it goes to the dead one, and moves no money.
  await expect.poll(() => timesAsked).toBe(2);
  await button(app.page, 'Tap approved card').click();
  await expect(paidHeading(app.page)).toBeVisible();
  await expect
    .poll(async () => (await simulator.records()).intents)
    .toMatchObject([{ status: 'succeeded', amount_received: 1328 }]);
});

test('a window that keeps crashing is reloaded three times, then the owner is asked', async ({
  launchMain,
}) => {
  const app = launchMain({ presses: ['Quit'] });
  await app.shown();
  const crash = () =>
    app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.forcefullyCrashRenderer(),
    );
  for (const reloads of [1, 2, 3]) {
    await crash();
    await expect.poll(() => app.evaluate(({ seen }) => seen.reloads)).toBe(reloads);
  }
  expect(app.boxes).toEqual([]);
  await crash();
  expect(await app.exitCode).toBe(0);
  expect(app.boxes).toMatchObject([{ buttons: ['Try again', 'Quit'] }]);
});

test('a window that hangs is reloaded if the cashier says so', async ({ launchMain }) => {
  const app = launchMain({ presses: ['Wait', '', 'Reload'] });
  await app.shown();
  const emit = (name: string) =>
    app.evaluate(({ BrowserWindow }, event) => BrowserWindow.getAllWindows()[0].emit(event), name);
  // The second box is left open, is not shown twice, and goes when the window recovers.
  for (const name of ['unresponsive', 'unresponsive', 'unresponsive', 'responsive'])
    await emit(name);
  expect([app.boxes.length, await app.evaluate(({ seen }) => seen.reloads)]).toEqual([2, 0]);
  await emit('unresponsive');
  await expect.poll(() => app.evaluate(({ seen }) => seen.reloads)).toBe(1);
});

test('a bug in main is logged and explained, and Holdfast restarts with the cart', async ({
  launchMain,
  home,
}) => {
  const app = launchMain({}, ['--practice']);
  await app.shown();
  await app.call('cart.scan', { code: CHALK });
  await app.evaluate(() => {
    setImmediate(() => {
      throw new Error('No use for sk_test_51NotForTheLog');
    });
  });
  expect(await app.exitCode).toBe(3);
  expect(app.boxes).toMatchObject([{ message: 'Holdfast has to restart' }]);
  expect(app.relaunches).toEqual([[expect.any(String), '--practice']]);
  const log = readFileSync(join(home, 'desktop', 'logs', 'holdfast.log'), 'utf8');
  expect(log).toContain('No use for');
  expect(log + app.boxes[0].detail).not.toContain('NotForTheLog');

  const again = launchMain({}, ['--practice']);
  await again.shown();
  expect((await again.call('cart.get')).value.sale.lines).toHaveLength(1);
});

test('a shop that is open elsewhere is explained in a dialog', async ({ launchMain, home }) => {
  const other = await startHoldfast(['serve'], { HOLDFAST_HOME: home });
  const app = launchMain({ presses: ['Try again', 'Quit'] });
  const exitCode = await app.exitCode;
  await other.stop();
  const box = {
    message: 'Holdfast cannot open the shop',
    detail: expect.stringContaining(`already running on ${join(home, 'practice')}`),
    buttons: ['Quit', 'Try again'],
  };
  expect({ exitCode, boxes: app.boxes }).toEqual({ exitCode: 3, boxes: [box, box] });
});

test('a damaged ledger is left alone, and can be restored from the dialog', async ({
  launchMain,
  home,
}) => {
  const env = { HOLDFAST_HOME: home };
  const folder = join(home, 'practice');
  const backup = join(home, 'monday.sqlite');
  await runHoldfast(['backup', backup], env);
  const damage = 'not a database '.repeat(100);
  writeFileSync(join(folder, 'ledger.sqlite'), damage);

  const refused = launchMain({ presses: ['Quit'] });
  expect(await refused.exitCode).toBe(3);
  expect(refused.boxes[0].detail).toContain('is damaged');
  expect(readFileSync(join(folder, 'ledger.sqlite'), 'utf8')).toBe(damage);

  const restored = launchMain({ presses: ['Restore a backup…'], choices: [backup] });
  await restored.shown();
  expect(await restored.call('shop.get')).toMatchObject({ value: { shop: { mode: 'practice' } } });
  const kept = readdirSync(folder).filter((name) => /^replaced-.*sqlite$/.test(name));
  expect(kept.map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([damage]);
});

test('a folder is chosen in the system’s dialog, or not at all', async ({ launchMain, home }) => {
  const drive = join(home, 'drive');
  mkdirSync(drive);
  const app = launchMain({ choices: [drive] });
  await app.shown();
  expect(await app.call('backups.chooseFolder')).toEqual({ value: drive });
  expect(await app.call('backups.chooseFolder')).toEqual({ value: null });
});
