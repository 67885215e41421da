import jsQR from 'jsqr';
import {
  button,
  expectAccessible,
  field,
  open,
  paidHeading,
  statusBar,
} from './support/counter.ts';
import { expect, test } from './support/index.ts';
import { scanner } from './support/scanner.ts';

test('a member is signed up, given a QR card, and checked in with it offline', async ({
  page,
  station,
}) => {
  const answer = (name: string) => page.getByRole('status', { name, exact: true });
  const dialog = (name: string) => page.getByRole('dialog', { name, exact: true });
  const customerId = await station.call('customers.add', { name: 'Yara Newcomer' });
  await page.evaluate(() => (window.print = () => {}));

  await open(page, 'Front desk');
  await field(page, 'Scan a tag or type a name').fill('Quincy Unheard');
  await field(page, 'Scan a tag or type a name').press('Enter');
  await button(page, 'Add a customer').click();
  await button(page, 'New customer').click();
  await expect(field(page, 'Name')).toHaveValue('Quincy Unheard');
  await button(page, 'Close').click();

  await field(page, 'Scan a tag or type a name').fill('yara');
  const matches = page.getByRole('list', { name: 'Matches' }).getByRole('button');
  await expect(matches).toHaveText([/Yara Newcomer.*No membership/]);
  await field(page, 'Scan a tag or type a name').press('Enter');
  await expect(answer('No membership')).toContainText('Yara Newcomer');
  await button(page, 'Sell a plan').click();
  await button(dialog('A plan for Yara Newcomer'), /^Monthly membership/).click();
  await button(dialog('Who is Monthly membership for?'), 'Confirm').click();
  await expect(page.getByRole('region', { name: 'Cart' })).toContainText('For Yara Newcomer');
  await expect(statusBar(page)).toContainText('Counter reader ready');
  await button(page, 'Pay $104.00').click();
  await button(page, 'Save their card too').click();
  await button(dialog('Save the card that pays?'), 'They agree').click();
  await expect(dialog('Save the card that pays?')).toBeHidden();
  await expect(page.getByText('will be saved for Yara Newcomer')).toBeVisible();
  await button(page, 'Card').click();
  await button(page, 'Tap approved card').click();
  await expect(paidHeading(page)).toBeVisible();
  await expect(button(page, 'Check in Yara Newcomer')).toBeVisible();

  await station.call('practice.setOffline', { offline: true });
  for (const { id } of (await station.call('waivers.toSign', { customerId })).versions) {
    const signer = { birthDate: '1990-01-01', signerName: 'Yara Newcomer', agrees: true };
    await station.call('waivers.sign', { customerId, versionId: id, ...signer });
  }
  await page.evaluate((id) => (location.hash = `#/customers/${id}`), customerId);
  await button(page, 'New QR card').click();
  const printed = page.locator('.printouts .qr-code');
  await expect(printed.locator('path')).toBeAttached();
  await page.emulateMedia({ media: 'print' });
  const picture = await printed.screenshot();
  await page.emulateMedia({ media: 'screen' });
  const { pixels, width, height } = await page.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
      canvas.drawImage(image, 0, 0);
      const { data } = canvas.getImageData(0, 0, image.width, image.height);
      return { pixels: data.join(), width: image.width, height: image.height };
    },
    [...picture],
  );
  const code = jsQR(Uint8ClampedArray.from(pixels.split(','), Number), width, height).data;

  await scanner(page, code);
  await expect(answer('Checked in')).toContainText(/Yara Newcomer.*Monthly membership · Renews/);
  await scanner(page, code);
  await expect(answer('Checked in')).toContainText('counted once');
  await scanner(page, 'M1001');
  await expect(answer('Checked in')).toContainText('Zoë Example');
  await expectAccessible(page);

  await button(page, 'Bring a guest').click();
  await expect(field(dialog('Guest of Zoë Example'), 'Find a customer')).toBeFocused();
  await scanner(page, 'M1015');
  await expect(page.locator('.desk-today')).toContainText('Noor Notreal');
  await button(dialog('Guest of Zoë Example'), 'Close').click();

  await button(page, 'Undo check-in').click();
  await expect(answer('Ready to check in')).toContainText('Zoë Example');

  await scanner(page, 'M1008');
  await expect(answer('Payment overdue')).toContainText('Gus Standin');
  await button(page, 'Renew for $79.00').click();
  await button(page, 'Cash').click();
  await button(page, 'Exact $79.00').click();
  await button(page, 'Check in Gus Standin').click();
  await expect(answer('Checked in')).toContainText(/Gus Standin.*Renews/);

  await station.call('cart.addCustom', { amount: '5' });
  await open(page, 'Sell');
  await expect(button(page, /^Pay /)).toBeEnabled();
  await scanner(page, 'M1002');
  await expect(page.getByRole('region', { name: 'Cart' })).toContainText('Arlo Sample');
  expect(await station.call('frontDesk.scan', { code: 'M1002' })).toMatchObject({
    isRepeat: false,
  });
  const { rows } = await station.call('frontDesk.visitsOf', { customerId });
  expect(rows).toMatchObject([{ entry: 'Monthly membership', caution: null }]);
  await station.verify();
});
