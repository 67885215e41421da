import { Register } from './register.ts';

// What happens to the hub and the ways to it.

/** Longer than other trouble, so that registers have time to collide. */
function lineFails(name, counted) {
  const odds = ({ trouble, world }) => 8 * (world.isDue(counted) ? world.haste : trouble);
  return [
    {
      name: `${name} begins`,
      weight: (_screen, day) => (day.wire.state === 'up' ? odds(day) : 0),
      run: (day) => day.beginSpell(name),
    },
    {
      name: `${name} ends`,
      weight: (_screen, day) => (day.spells.has(name) ? 20 : 0),
      run: (day) => day.spells.get(name)(),
    },
  ];
}

/** The owner's address, or for every other newcomer one that the first register makes. */
async function addressForNewcomer({ registers, hub, days: [first] }) {
  await first.revive();
  const made = registers.length % 2 === 0 && (await first.press('hub.addRegister'));
  if (made) first.count('roles');
  return made ? made.address : hub.url;
}

/** A new folder that has been given an address. It starts to trade once `settleIn` says so. */
export async function bringNewcomer(fleet) {
  const register = await Register.make(fleet);
  register.hazards.isDead = true;
  await register.revive();
  register.offered = await addressForNewcomer(fleet);
  fleet.newcomers.push(register);
  return register;
}

/** Takes a newcomer as far as the trouble allows, as somebody who keeps trying would. */
export async function settleIn(register) {
  const { world: fleet } = register;
  await register.revive();
  if (!register.address && !(await register.connect(register.offered))) return;
  await register.clock.advance();
  const summary = await register.press('hub.summary');
  if (!summary || summary.isJoining || !fleet.isStripeInReach) return;
  await fleet.inALull(() => register.beginTrading());
  fleet.newcomers.splice(fleet.newcomers.indexOf(register), 1);
}

/** After the hub is put back, a role made since its backup has lost its rights. */
export async function readmitIfDenied(register) {
  const { world: fleet } = register;
  const problem = (await register.press('hub.summary'))?.problem;
  if (problem?.code !== 'hub_denied') return;
  if (fleet.hub.isDown) return;
  await fleet.days[0].revive();
  const made = await fleet.days[0].press('hub.addRegister', { letter: register.letter });
  if (made && (await register.connect(made.address))) fleet.count('readmissions');
}

export const HUB_MOVES = [
  ...lineFails('a cut line', 'cut lines'),
  ...lineFails('a stalled line', 'stalled lines'),
  {
    name: 'the clock is set wrong',
    weight: (_screen, { world }) => (world.isDue('wrong clocks') ? 2 * world.haste : 2),
    run(day) {
      day.count('wrong clocks');
      day.clock.wrongByMs = day.dice.pick([0, 1, -1]) * day.dice.pick([2000, 600_000, 18_000_000]);
    },
  },
  {
    name: 'the power fails',
    weight: (_screen, { world }) => (world.isDue('kills') ? world.haste : 0),
    run: (day) => day.hazards.kill(),
  },
  {
    name: 'the hub crashes',
    weight: (_screen, { world }) =>
      !world.hub.isDown && world.isDue('hub crashes') ? 3 * world.haste : 0,
    async run({ world: fleet }) {
      fleet.count('hub crashes');
      await fleet.aside(() => {
        fleet.network.hangUp();
        return fleet.hub.crash();
      });
    },
  },
  {
    name: 'the hub starts',
    weight: (_screen, { world }) => (world.hub.isDown ? 25 : 0),
    run: ({ world: fleet }) => fleet.aside(() => fleet.hub.start()),
  },
  {
    name: 'the hub is backed up',
    weight: (_screen, { world, world: { hub } }) =>
      world.isDue('hubs put back') && !hub.isDown && !hub.dump ? 10 * world.haste : 0,
    run: ({ world: fleet }) => fleet.aside(() => fleet.hub.backUp()),
  },
  {
    name: 'the hub is put back from its backup',
    weight: (_screen, { world, world: { hub } }) =>
      world.isDue('hubs put back') && !hub.isDown && hub.dump ? 5 * world.haste : 0,
    async run({ world: fleet, dice }) {
      fleet.count('hubs put back');
      await fleet.aside(() => {
        if (dice.chance(0.5)) fleet.network.hangUp();
        fleet.hub.putBack();
      });
    },
  },
  {
    name: 'give the register a new address',
    weight: (_screen, day) =>
      day.till.station.context.hub.sync.trouble?.refusal.code === 'hub_denied' ? 40 : 0,
    run: readmitIfDenied,
  },
  {
    name: 'a new register is unpacked',
    weight: (_screen, { world }) => (world.isDue('late joiners') ? 6 * world.haste : 0),
    async run({ world: fleet }) {
      fleet.count('late joiners');
      await bringNewcomer(fleet);
    },
  },
  {
    name: 'the new register is set up',
    weight: (_screen, { world }) => (world.newcomers.length > 0 ? 30 : 0),
    run: ({ world, dice }) => settleIn(dice.pick(world.newcomers)),
  },
];
