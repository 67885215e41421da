import { SELECT_EVENTS, ledgerPath, openForReading } from '../../src-main/ledger/index.ts';
import { schema } from '../../src-main/station/features.ts';
import { openStation } from '../../src-main/station/station.ts';
import { systemPorts } from '../../src-main/station/system-ports.ts';
import { tradeBeside } from './history.ts';
import type { Shop } from './shops.ts';

const SIZE = { items: 500, customers: 250, sales: 20_000, days: 35 };

/** Up to its tax: enough of a shop to sell in. */
function foundingOf({ folder }: Shop) {
  const db = openForReading(ledgerPath(folder), schema.migrations);
  const events = db.all(`${SELECT_EVENTS} WHERE position <= (
    SELECT min(position) FROM events WHERE type = 'tax.edited') ORDER BY position`);
  db.close();
  return events;
}

/** Register B of the shop trades for five weeks, and sends it all to the hub. Answers its sales. */
export async function tradeElsewhere(shop: Shop, folder: string, hubUrl: string) {
  const quiet = { schedulesBackups: false, syncsByItself: false, onPush() {} };
  const station = await openStation({ folder, ports: systemPorts(), ...quiet });
  try {
    const { ledger, hub } = station.context;
    ledger.receive(foundingOf(shop));
    ledger.takeLetter('B', () => {});
    tradeBeside(station, SIZE, 2 * shop.items);
    await hub.connect(hubUrl);
    await hub.syncNow();
    return SIZE.sales;
  } finally {
    station.close();
  }
}
