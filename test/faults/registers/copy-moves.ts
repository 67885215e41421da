import { mkdirSync } from 'node:fs';
import { ledgerPath } from '../../../src-main/ledger/index.ts';
import { HubAdmin, needsWayBack, rejoinFolder } from '../../../src-main/station/index.ts';
import { finishSalesOn } from './finishing.ts';
import { Register } from './register.ts';

// Somebody sets a second computer up from a copy of a register's folder, and both go on selling.

export const isCopied = ({ till }) => needsWayBack(till.station.context.hub.sync.trouble?.refusal);

function mayBeCopied({ payment }, { world: fleet, hazards }) {
  return (
    !payment && !hazards.isDiskFull && fleet.isStripeInReach && fleet.isDue('copied registers')
  );
}

async function copy(original) {
  const { world: fleet } = original;
  // The model cannot say whose drawer a sale that is partly paid would be in.
  if (original.hazards.isDead || !(await finishSalesOn(original))) return;
  if ((await original.press('cart.get')).aside.some(({ parkedOn }) => !parkedOn)) return;
  const twin = await Register.make(fleet);
  mkdirSync(twin.till.folder, { recursive: true });
  await fleet.aside(() => original.till.db.sqlite.backup(ledgerPath(twin.till.folder)));
  await twin.keepAddress(original.address);
  await twin.till.start();
  await twin.beginTrading();
  await twin.till.call('readers.prefer', { id: twin.till.readerId });
  // Until one of them writes something, they are one register.
  await twin.till.call('customers.add', { name: 'First on the copy' });
  fleet.model.copiedLetter = twin.letter;
  fleet.count('copied registers');
}

/** Reading and renaming files takes real time, so this goes straight to the hub while the rest waits. */
async function rejoin(register, as) {
  const { folder, ports } = register.till;
  const { hub } = register.world;
  const using = (address) => rejoinFolder({ folder, address, as, ports }).then(() => address);
  try {
    return await using(Object.assign(new URL(register.address), { port: hub.port }).href);
  } catch (error) {
    if (error.code !== 'hub_other_register') throw error;
    return using((await new HubAdmin(hub.url, ports).add(null)).address);
  }
}

/** What the owner does about “Sort it out”. Only the first may keep the letter, or two could take turns. */
export async function sortOut(register) {
  const { world: fleet, dice } = register;
  const as = !fleet.counts.rejoins && dice.chance(0.3) ? 'same' : 'new';
  register.hazards.kill();
  try {
    await register.keepAddress(await fleet.aside(() => rejoin(register, as)));
    fleet.count('rejoins');
    register.note(`rejoins as ${as}`);
  } catch (error) {
    if (!['payment_under_way', 'nothing_to_sort_out', 'hub_denied', 'no_room'].includes(error.code))
      throw error;
    register.note(`rejoin refused: ${error.code}`);
  }
  await register.revive();
}

export const COPY_MOVES = [
  {
    name: 'the register’s folder is copied to another computer',
    weight: (screen, day) => (mayBeCopied(screen, day) ? 40 * day.world.haste : 0),
    run: (day) => day.world.inALull(() => copy(day)),
  },
  {
    name: 'sort the copy out',
    weight: (_screen, day) => (isCopied(day) && !day.world.hub.isDown ? 25 : 0),
    run: (day) => day.world.inALull(() => sortOut(day)),
  },
];
