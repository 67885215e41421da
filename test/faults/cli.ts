import { Command, InvalidArgumentError, Option } from 'commander';
import { Postgres } from '../support/postgres.ts';
import { playDay } from './play.ts';
import { playRegisters } from './registers/play.ts';
import { HUB_SABOTAGE } from './registers/sabotage.ts';
import { SABOTAGE } from './sabotage.ts';

function atLeast(minimum) {
  return (text) => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= minimum) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${minimum}.`);
  };
}

const command = new Command('npm run faults --')
  .description('Plays seeded random days against the simulator, and checks the books after each.')
  .option('--seeds <n>', 'how many days to play', atLeast(1), 20)
  .option('--from <seed>', 'the first seed', atLeast(0), 1)
  .option('--registers', 'play each on three to five registers and a PostgreSQL hub')
  .option('--story', 'print every move of a day that fails')
  .addOption(
    new Option('--without <safeguard>', 'take a safeguard away').choices(
      Object.keys({ ...SABOTAGE, ...HUB_SABOTAGE }),
    ),
  )
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse();
const { seeds, from, without, story, registers } = command.opts();
if (without && !(without in (registers ? HUB_SABOTAGE : SABOTAGE)))
  command.error(`--without ${without} ${registers ? 'does not go with' : 'needs'} --registers.`);
const flags = `${registers ? ' --registers' : ''}${without ? ` --without ${without}` : ''}`;

const postgres = registers ? await Postgres.start() : null;
// The server is a daemon, and would outlive this process.
for (const ending of postgres ? ['SIGINT', 'SIGTERM', 'uncaughtException'] : []) {
  process.on(ending, (cause) => {
    console.error(cause);
    void postgres.remove().then(() => process.exit(1));
  });
}
const play = (seed) =>
  postgres ? playRegisters(postgres, seed, { without }) : playDay(seed, without);

const totals = {};
let failures = 0;
for (let seed = from; seed < from + seeds; seed++) {
  const day = await play(seed);
  for (const [what, count] of Object.entries(day.counts))
    totals[what] = (totals[what] ?? 0) + count;
  if (!day.failure) continue;
  failures++;
  if (story) console.log([...day.story, day.failure.stack].join('\n'));
  console.log(`Seed ${seed} failed: ${day.failure.message}`);
  console.log(`  Replay it: npm run faults -- --seeds 1 --from ${seed} --story${flags}`);
}
await postgres?.remove();

console.log(
  Object.entries(totals)
    .map(([what, count]) => `${String(count)} ${what}`)
    .join(', '),
);
console.log(`${seeds - failures} of ${seeds} days held every invariant.`);
process.exitCode = failures > 0 ? 1 : 0;
