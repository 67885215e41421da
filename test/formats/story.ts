import { join } from 'node:path';
import { Register, syncAll } from '../support/hub.ts';
import { Line } from '../support/line.ts';
import { closeShift, openShift } from '../support/shifts.ts';
import * as counter from './counter-scenes.ts';
import { signInOwner } from './figures.ts';
import * as members from './member-scenes.ts';
import * as registers from './register-scenes.ts';
import * as stripe from './stripe-scenes.ts';

const ALONE = [
  counter.openingDay,
  stripe.anotherAccount,
  counter.staff,
  counter.goods,
  counter.giftCards,
  counter.customers,
  counter.invoices,
  counter.email,
  counter.bookings,
  stripe.cards,
  stripe.refunds,
  stripe.links,
  stripe.savedCards,
  stripe.payees,
  members.frontDesk,
  members.memberships,
  stripe.fees,
];

/** The file is left in mid-shift, with one sale parked and one on the counter. */
async function lastMorning(till) {
  await closeShift(till, '418');
  await openShift(till, '150');
  await till.ringUp('8');
  await till.call('cart.setAside');
  await till.call('cart.scan', { code: '012345678905' });
}

/** Runs a shop through a month in which everything happens once, and answers its first register's folder. */
export async function playStory(home, hubUrl) {
  const opened = [];
  async function open(name, options = {}) {
    const register = new Register({ folder: join(home, name), ...options });
    opened.push(Object.assign(register, { hubUrl, line: await Line.to(hubUrl) }));
    await register.start();
    return register;
  }

  try {
    const a = await open('a');
    for (const scene of ALONE) await scene(a);

    const b = await open('b', { clock: a.clock, simulator: a.simulator });
    for (const register of [a, b]) await register.connect();
    await signInOwner(b);
    await b.call('account.setKey', { key: 'sk_test_till' });
    await b.addReader();
    await syncAll(a, b);
    await registers.apart(a, b);
    await registers.lostRegister(a, b);

    await lastMorning(a);
    await a.sync();
    return { folder: a.folder, at: new Date(a.clock.now()).toISOString() };
  } finally {
    for (const register of opened) {
      register.close();
      register.line.close();
    }
  }
}
