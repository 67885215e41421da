import { Argument, Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { EXPORTS } from '../../station/index.ts';
import { addHubCommands } from './hub-commands.ts';
import { dataOption, parseDay, parseLetter, parsePath, portOption } from './options.ts';
import { addImportCommand } from './import-command.ts';
import { serve, simulate } from './servers.ts';
import { backUp, printCsv, resetPin, restore, verify } from './shop-commands.ts';

export function createProgram(): Command {
  const program = new Command('holdfast')
    .description('A point-of-sale station on Stripe.')
    .version(manifest.version)
    .showHelpAfterError('Add --help to see how it is used.')
    .exitOverride();

  program
    .command('serve')
    .description('run the station for a browser on this computer, and print the address to open')
    .addOption(dataOption())
    .addOption(portOption(0))
    .option('--practice', 'open the practice shop, or make one in a new --data folder')
    .option('--stripe-url <url>', 'point the practice shop at a separate simulator on loopback')
    .addHelpText(
      'after',
      `
No key is kept on disk. Set HOLDFAST_STRIPE_KEY, HOLDFAST_WEBHOOK_SECRET,
HOLDFAST_SMTP_PASSWORD, HOLDFAST_BOOKING_SECRET and HOLDFAST_HUB_URL, or type
them into Settings after each start.`,
    )
    .action(serve);

  program
    .command('simulator')
    .description('run a local Stripe with card readers, and print its address')
    .addOption(portOption(12_111))
    .action(simulate);

  program
    .command('verify')
    .description('check the hash chain, the journal, and the tables against a rebuild')
    .addOption(dataOption())
    .action(verify);

  addImportCommand(program);

  program
    .command('export')
    .description('write CSV to standard output')
    .addArgument(new Argument('<kind>', 'what to export').choices(EXPORTS))
    .addOption(dataOption())
    .option('--from <day>', 'the first day, as 2027-03-01', parseDay)
    .option('--to <day>', 'the last day', parseDay)
    .option('--register <letter>', 'only what one register recorded', parseLetter)
    .option('--excel', 'keep codes as text in a spreadsheet, and write numbers as the shop does')
    .action(printCsv);

  program
    .command('backup')
    .description('write a verified copy of the ledger; the station may be running')
    .argument('<file>', 'a file that does not exist yet', parsePath)
    .addOption(dataOption())
    .action(backUp);

  program
    .command('restore')
    .description('replace the ledger with a backup, keeping the old one; stop the station first')
    .argument('<file>', 'the backup', parsePath)
    .addOption(dataOption())
    .action(restore);

  program
    .command('reset-pin')
    .description('give a locked-out owner a new PIN, and print it; stop the station first')
    .argument('[owner]', 'their name, if the shop has several owners')
    .addOption(dataOption())
    .action(resetPin);

  addHubCommands(program);

  return program;
}
