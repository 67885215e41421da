import { join } from 'node:path';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../src-main/base/clock.ts';
import { backUpShop, restoreShop } from '../../src-main/station/index.ts';

// What the world does to the shop. `trouble` is how often, from 0 on a quiet day.

/** Trouble that starts rarely and ends soon. */
export function spell(name, set) {
  return [
    {
      name: `${name} begins`,
      weight: (screen, day) =>
        day.spells.has(name) ? 0 : day.trouble * (screen.payment ? 1.5 : 0.4),
      run(day) {
        day.spells.set(name, () => set(day, false));
        set(day, true);
      },
    },
    {
      name: `${name} ends`,
      weight: (_screen, day) => (day.spells.has(name) ? 20 : 0),
      run(day) {
        day.spells.get(name)();
        day.spells.delete(name);
      },
    },
  ];
}

function ourCharges({ simulator, foreignIntents }) {
  return simulator
    .records()
    .charges.filter(
      (charge) => charge.status === 'succeeded' && !foreignIntents.includes(charge.payment_intent),
    );
}

/** Stripe may refuse what somebody tries in its dashboard. */
function inDashboard(name, weight, suits, act) {
  return {
    name,
    weight: () => weight,
    async run(day) {
      const charge = day.dice.pick(ourCharges(day).filter(suits));
      if (charge)
        await act(day, charge).catch((error) =>
          error.type?.startsWith('Stripe') ? null : Promise.reject(error),
        );
    },
  };
}

export const WORLD_MOVES = [
  {
    name: 'wait',
    weight: ({ payment, reader }) => (payment && reader !== 'waiting_for_card' ? 60 : 10),
    run: (day) => day.clock.advance(day.dice.between(1, 20) * SECOND_MS),
  },
  { name: 'late requests arrive', weight: () => 8, run: (day) => day.simulator.deliverLate() },
  {
    name: 'reload the window',
    weight: (_screen, day) => 2 * day.trouble,
    run: (day) => day.till.reloadWindow(),
  },
  {
    name: 'pull the plug',
    weight: (_screen, day) => day.trouble,
    run: (day) => day.hazards.kill(),
  },
  ...spell('an outage', (day, on) => day.simulator.setOffline(on)),
  ...spell('an unplugged reader', (day, on) =>
    day.simulator.setReader(day.till.readerId, { online: !on }),
  ),
  ...spell('a busy reader', (day, on) => day.simulator.setReader(day.till.readerId, { busy: on })),
  ...spell('a full disk', (day, on) => {
    day.hazards.isDiskFull = on;
    day.till.freeBytes = on ? 0 : 10 ** 12;
  }),
  {
    name: 'the clock jumps',
    weight: (_screen, day) => day.trouble / 2,
    run: (day) =>
      day.clock.jump(
        day.dice.pick([-1, 1]) * day.dice.pick([MINUTE_MS, HOUR_MS, 3 * DAY_MS, 400 * DAY_MS]),
      ),
  },
  {
    name: 'days pass offline',
    weight: ({ payment }, day) =>
      day.trouble * (payment?.step === 'preparing' || payment?.inDoubt ? 6 : 0.2),
    async run(day) {
      day.simulator.setOffline(true);
      await day.skip(day.dice.pick([1.5, 3, 3, 6, 35]) * DAY_MS);
      day.simulator.setOffline(day.spells.has('an outage'));
    },
  },
  {
    name: 'switch the reader integration',
    weight: () => 0.5,
    run: (day) =>
      day.press('readers.useIntegration', {
        integration: day.dice.pick(['terminal_js', 'server_driven']),
      }),
  },
  inDashboard(
    'refund in the dashboard',
    1,
    (charge) => charge.captured && charge.amount_refunded < charge.amount_captured,
    (day, charge) =>
      day.dashboard.v1.refunds.create({
        charge: charge.id,
        amount: day.dice.pick([undefined, 25]),
      }),
  ),
  inDashboard(
    'capture or cancel in the dashboard',
    1,
    (charge) => !charge.captured,
    ({ dashboard: { v1 }, dice }, charge) =>
      dice.chance(0.5)
        ? v1.paymentIntents.cancel(charge.payment_intent)
        : v1.paymentIntents.capture(charge.payment_intent, {
            amount_to_capture: dice.pick([undefined, 50]),
          }),
  ),
  inDashboard(
    'a cardholder disputes',
    0.4,
    (charge) => charge.captured && !charge.disputed && !charge.amount_refunded,
    async (day, charge) => day.simulator.openDispute(charge.id),
  ),
  {
    name: 'a bank decides a dispute',
    weight: () => 0.4,
    run(day) {
      const dispute = day.simulator
        .records()
        .disputes.find(({ status }) => status === 'needs_response');
      if (dispute) day.simulator.closeDispute(dispute.id, day.dice.pick(['won', 'lost']));
    },
  },
  {
    name: 'back up',
    weight: (_screen, day) => (day.mayRestore && !day.backup ? 3 : 0),
    async run(day) {
      day.backup = join(day.world.root, 'backup.sqlite');
      await backUpShop(day.till.folder, day.backup);
    },
  },
  {
    name: 'restore the backup',
    weight: (_screen, day) => (day.backup && !day.wasRestored && !day.hazards.isDiskFull ? 2 : 0),
    async run(day) {
      day.hazards.kill();
      day.world.wasRestored = true;
      day.count('restores');
      await restoreShop(day.till.folder, day.backup, day.till.ports);
    },
  },
];
