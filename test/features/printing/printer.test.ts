import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  constants,
  existsSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { printerPath } from '../../../src-main/features/printing/device.ts';
import { tempFolder } from '../../support/folders.ts';
import { openOffline, openTill } from '../../support/open-till.ts';
import { DRAWER_KICK, printerAt, textOn } from '../../support/paper.ts';
import { eventually, plugInPrinter, printerIs } from '../../support/printing-till.ts';
import { sellForCash } from '../../support/selling.ts';

const failedOn = async (till) => (await till.call('printing.get')).failed;
const failures = (till, count) =>
  eventually(till, async () => (await failedOn(till)).length === count);
const devicePrinter = (path, changes) => ({
  printer: printerAt(0, { connection: { by: 'device', path }, ...changes }),
});

test('a new shop has no printer, and hands printing to the window', async () => {
  const till = await openTill();
  expect(await till.call('printing.get')).toMatchObject({ state: 'none', settings: null });
  expect((await till.call('printing.testPage')).name).toBe('Test page');
  expect(till.station.context.printer.openDrawer()).toBe(false);
});

test('a simple document prints its rows, and the printer is remembered after a restart', async () => {
  const till = await openTill();
  const printer = await plugInPrinter(till);
  await till.restart();
  till.station.context.printer.printDocument({
    title: 'Z report 4',
    lines: ['Register A'],
    sections: [{ title: 'Drawer', rows: [{ label: 'Expected', value: '$115.00' }] }],
  });
  expect(textOn((await printer.next(1))[0])).toMatch(
    /^Z report 4\nRegister A\n-{42}\nDrawer\nExpected \$115\.00\n/,
  );
});

test('a dead printer stops no sale, and on its return prints only what is asked for', async () => {
  const till = await openTill();
  const printer = await plugInPrinter(till);
  await printer.switchOff();
  for (const [index, amount] of ['1', '2', '3'].entries()) {
    await sellForCash(till, amount);
    await failures(till, index + 1);
  }
  expect((await till.call('printing.get')).state).toBe('down');

  await printer.switchOn();
  await till.clock.advance(31_000);
  await printerIs(till, 'ready');
  expect(await printer.rest()).toEqual([]);

  const [third, second] = await failedOn(till);
  await till.call('printing.retry', { id: third.id });
  await expect(till.call('printing.retry', { id: third.id })).rejects.toThrow('no longer waiting');
  const [retried, ...others] = await printer.rest();
  expect(textOn(retried)).toContain('Total $3.00');
  expect(retried.includes(DRAWER_KICK)).toBe(false);
  expect(others).toEqual([]);
  expect((await till.call('printing.bySystem', { id: second.id })).name).toBe('Receipt A-000002');

  expect(await failedOn(till)).toMatchObject([{ name: 'Receipt A-000001' }]);
  till.clock.skip(3_600_000);
  expect(await failedOn(till)).toEqual([]);
});

test('a drawer kick that had to wait behind a slow job is dropped', async () => {
  const till = await openTill();
  const printer = await plugInPrinter(till);
  await till.call('printing.testPage');
  till.station.context.printer.openDrawer();
  till.clock.skip(3000);
  await printer.next(1);
  expect(await printer.rest()).toEqual([]);
});

test('a printer that takes a job and never hangs up does not hold the next', async () => {
  const till = await openTill();
  const [received, sockets] = [[], []];
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    sockets.push(socket.on('data', (chunk) => received.push(chunk)).on('error', () => {}));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  await till.call('printing.save', { printer: printerAt(server.address().port) });
  await eventually(till, () => sockets[0]?.readableEnded);
  await till.clock.advance(1000);
  for (const [index, call] of ['testDrawer', 'testPage', 'testPage'].entries()) {
    await till.call(`printing.${call}`);
    await eventually(till, () => sockets[index + 1]?.readableEnded);
    await till.clock.advance(1000);
  }
  expect(received[0]).toEqual(DRAWER_KICK);
  expect(textOn(Buffer.concat(received)).match(/Test page/g)).toHaveLength(2);
  expect(await till.call('printing.get')).toMatchObject({ state: 'ready', failed: [] });
});

test.each([
  [{ host: '', port: '9100' }, 'address is needed'],
  [{ host: '127.0.0.1:9100', port: '9100' }, 'with no port'],
  [{ host: '127.0.0.1', port: '70000' }, 'from 1 to 65535'],
])('the address %o is refused', async (address, message) => {
  const till = await openOffline();
  const printer = printerAt(0, { connection: { by: 'network', ...address } });
  await expect(till.call('printing.save', { printer })).rejects.toThrow(message);
});

test('on Windows a device is a port or a share, and never a file or a disk', async () => {
  expect(await printerPath('com3', 'win32')).toBe('\\\\.\\com3');
  expect(await printerPath('\\\\desk\\Receipts', 'win32')).toBe('\\\\desk\\Receipts');
  for (const path of [
    'C:\\ledger.sqlite',
    '\\\\desk\\c$\\ledger.sqlite',
    '\\\\.\\C:',
    '\\\\.\\PhysicalDrive0',
  ])
    await expect(printerPath(path, 'win32')).rejects.toThrow('not a printer');
});

// A named pipe stands in for the device: it too takes only so much until something reads it.
describe.skipIf(process.platform === 'win32')('a device', () => {
  function makeDevice() {
    const path = join(tempFolder(), 'lp0');
    execFileSync('mkfifo', [path]);
    const end = openSync(path, constants.O_RDWR | constants.O_NONBLOCK);
    onTestFinished(() => closeSync(end));
    const untilBlocked = (step) => {
      try {
        for (;;) step();
      } catch (error) {
        if (error.code !== 'EAGAIN') throw error;
      }
    };
    return {
      path,
      block: () => untilBlocked(() => writeSync(end, Buffer.alloc(1))),
      read() {
        const chunks = [];
        untilBlocked(() => {
          const buffer = Buffer.alloc(65_536);
          chunks.push(buffer.subarray(0, readSync(end, buffer)));
        });
        return Buffer.concat(chunks);
      },
    };
  }

  test('gets the kick and then the receipt', async () => {
    const [till, device] = [await openTill(), makeDevice()];
    await till.call('printing.save', devicePrinter(device.path));
    await printerIs(till, 'ready');
    await sellForCash(till, '4.50');
    let bytes = Buffer.alloc(0);
    await eventually(till, () => (bytes = Buffer.concat([bytes, device.read()])).includes('\x1dV'));
    expect(bytes.subarray(0, 5)).toEqual(DRAWER_KICK);
    expect(textOn(bytes)).toContain('Total $4.50');
  });

  test('that is blocked stops no sale, and gets no late kick once it clears', async () => {
    const [till, device] = [await openTill(), makeDevice()];
    await till.call('printing.save', devicePrinter(device.path));
    await printerIs(till, 'ready');
    device.block();
    for (let sale = 0; sale < 6; sale++) {
      await sellForCash(till, '1');
      await till.clock.advance();
    }
    expect((await till.call('orders.list')).rows).toHaveLength(6);
    await till.clock.advance(3000);
    await failures(till, 6);

    // A check passes only once the last write has returned, which takes real time.
    await eventually(till, async () => {
      till.station.context.printer.check();
      return (await till.call('printing.get')).state === 'ready';
    });
    device.read();
    await till.clock.advance(1000);
    await till.call('printing.testPage');
    let bytes = Buffer.alloc(0);
    await eventually(till, () => (bytes = Buffer.concat([bytes, device.read()])).includes('\x1dV'));
    expect(bytes.includes(DRAWER_KICK)).toBe(false);
    expect(textOn(bytes)).not.toContain('$1.00');
  });

  test('is never an ordinary file, a link to one, or a path that would be created', async () => {
    const [till, folder] = [await openTill(), tempFolder()];
    const [ledger, link] = [join(till.folder, 'ledger.sqlite'), join(folder, 'lp0')];
    symlinkSync(ledger, link);
    for (const path of [ledger, link, folder, 'lp0'])
      await expect(till.call('printing.save', devicePrinter(path))).rejects.toThrow(
        'not a printer',
      );
    const missing = join(folder, 'new');
    await expect(till.call('printing.save', devicePrinter(missing))).rejects.toThrow(
      'Nothing is at',
    );
    expect(existsSync(missing)).toBe(false);
  });

  test('that has since become a file is left as it is', async () => {
    const [till, { path }] = [await openTill(), makeDevice()];
    await till.call('printing.save', devicePrinter(path));
    await printerIs(till, 'ready');
    writeFileSync(`${path}.new`, 'accounts');
    renameSync(`${path}.new`, path);
    await till.call('printing.testPage');
    await failures(till, 1);
    expect(readFileSync(path, 'utf8')).toBe('accounts');
  });
});
