import { Argument, type Command, Option } from 'commander';
import { Refusal } from '../../base/refusal.ts';
import {
  HubAdmin,
  type HubRegister,
  type RejoinAs,
  modeOfFolder,
  needsWayBack,
  rejoinFolder,
  syncFolder,
  systemPorts,
} from '../../station/index.ts';
import { dataOption, parseLetter } from './options.ts';
import { type ShopOptions, folderOf } from './shop-commands.ts';

const ADDRESS_HELP = `
The hub's address comes from HOLDFAST_HUB_URL, as postgres://user:password@host:5432/database.`;

const WAY_BACK_HELP = `
This folder was copied or restored. Every sale is kept either way:
  holdfast sync --rejoin new    if the other copy is still in use; this one takes the next letter
  holdfast sync --rejoin same   if the other copy is gone; this one keeps the letter`;

export function hubAddress(): string | undefined {
  return process.env['HOLDFAST_HUB_URL']?.trim() || undefined;
}

function requireAddress(): string {
  const address = hubAddress();
  if (address) return address;
  throw new Refusal(
    'no_hub_address',
    'Set HOLDFAST_HUB_URL to the hub’s address: postgres://user:password@host:5432/database.',
  );
}

function admin(): HubAdmin {
  return new HubAdmin(requireAddress(), systemPorts());
}

function showWayBack(error: unknown): never {
  if (!(error instanceof Refusal && needsWayBack(error))) throw error;
  throw new Refusal(error.code, `${error.message}${WAY_BACK_HELP}`);
}

async function sync({ rejoin, ...options }: ShopOptions & { rejoin?: RejoinAs }): Promise<void> {
  const [folder, address, ports] = [folderOf(options), requireAddress(), systemPorts()];
  if (rejoin) await rejoinFolder({ folder, address, as: rejoin, ports });
  let shown = -1;
  const synced = await syncFolder(folder, address, ports, ({ done, total }) => {
    const tenths = Math.floor((10 * done) / total);
    if (tenths > shown) console.error(`Catching up: ${done} of ${total} events.`);
    shown = tenths;
  }).catch(showWayBack);
  const { register, hasJoined, sent, received } = synced;
  if (hasJoined || rejoin) console.log(`This folder is register ${register} of the hub’s shop.`);
  console.log(`Events sent: ${sent}. Events received: ${received}.`);
  if (synced.lacking > 0) {
    console.error(
      `Events that the hub has lost: ${synced.lacking}. Sync the other registers, or this one with the owner’s address.`,
    );
  }
  if (synced.parked > 0)
    console.error(`Events that count only once Holdfast is updated here: ${synced.parked}.`);
  if (synced.isDamaged) {
    const message =
      'Some events at the hub fail their hashes, and were not taken. Sync every register with a new, empty database.';
    throw new Refusal('broken_chain', message);
  }
}

async function init(options: ShopOptions): Promise<void> {
  const { label, isNew, hasShop } = await admin().prepare();
  console.log(isNew ? `${label} is now a hub.` : `${label} is already a hub.`);
  if (options.data !== undefined && modeOfFolder(folderOf(options))) await sync(options);
  else if (!hasShop) console.log('Run "holdfast sync" on the register that has the shop.');
}

function standingOf({ hasJoined, isRetired, silentMs, behind }: HubRegister): string {
  if (isRetired) return 'revoked';
  if (!hasJoined || silentMs === null) return 'has not synced yet';
  const at = new Date(Date.now() - silentMs).toISOString().replace(/\.\d+/, '');
  return `last synced ${at}, events since: ${behind}`;
}

async function status(): Promise<void> {
  for (const register of await admin().registers())
    console.log(`Register ${register.letter}: ${standingOf(register)}`);
}

async function add(asked: string | undefined): Promise<void> {
  const { letter, address } = await admin().add(asked ?? null);
  console.log(address);
  console.error(`That is register ${letter}’s own address. It is shown only this once.`);
}

async function revoke(letter: string): Promise<void> {
  await admin().revoke(letter);
  console.log(`Register ${letter} is revoked. What it has sent is kept.`);
}

export function addHubCommands(program: Command): void {
  const hub = program
    .command('hub')
    .description('look after the PostgreSQL database that several registers share')
    .addHelpText('afterAll', ADDRESS_HELP);
  hub
    .command('init')
    .description('prepare the database; safe to repeat. With --data, also send it that shop')
    .addOption(dataOption())
    .action(init);
  hub.command('status').description('say when each register last synced').action(status);
  hub
    .command('add')
    .description('make a role for one more register, and print its address')
    .addArgument(
      new Argument('[letter]', 'give this register a new address').argParser(parseLetter),
    )
    .action(add);
  hub
    .command('revoke')
    .description('shut a register out of the hub')
    .addArgument(new Argument('<letter>', 'the register').argParser(parseLetter))
    .action(revoke);

  program
    .command('sync')
    .description('exchange events with the hub once; a new folder joins its shop')
    .addOption(dataOption())
    .addOption(
      new Option(
        '--rejoin <as>',
        'bring back a copied or restored folder, as a new register or the same one',
      ).choices(['new', 'same']),
    )
    .addHelpText('after', ADDRESS_HELP)
    .action(sync);
}
