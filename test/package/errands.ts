import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';

/**
 * What a practice shop can do only if its package is whole: a sale needs SQLite's binary, a PDF the
 * fonts, and a backup a second process. `station.call` answers as the API does.
 */
export async function runErrands(station) {
  async function call(name: string, input = {}) {
    const { value, error } = await station.call(name, input);
    assert.equal(error, undefined, `${name} failed: ${error?.message}`);
    return value;
  }

  await call('cart.scan', { code: '012345678905' });
  const { sale } = await call('cart.get');
  await call('cart.payCash', { orderId: sale.orderId, due: 1328 });

  const { rows } = await call('invoices.list');
  const pdf = await call('invoices.pdf', { kind: 'invoice', id: rows[0].id });
  assert.match(Buffer.from(pdf.base64, 'base64').toString('latin1'), /^%PDF.*Inter-SemiBold/s);

  const { file } = await call('backups.now');
  assert.ok(existsSync(file), 'The backup is not where Holdfast says.');
}
