import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { dialog, utilityProcess } from 'electron';
import { problemOf } from '../../base/refusal.ts';
import {
  Host,
  type HostOptions,
  defaultFolder,
  restoreShop,
  systemPorts,
} from '../../station/index.ts';
import { fileDialogs } from './dialogs.ts';
import { systemFetch } from './network.ts';
import { keychainSecrets } from './secrets.ts';

const RESTORE = 'Restore a backup…';

function hostOptions(home: string): HostOptions {
  // Not strict: Chromium's own switches are on the same line.
  const { values } = parseArgs({
    args: process.argv.slice(1),
    strict: false,
    options: { data: { type: 'string' }, 'stripe-url': { type: 'string' } },
  });
  const text = (value: unknown): string | undefined =>
    typeof value === 'string' && value !== '' ? value : undefined;
  return {
    home,
    folder: text(values.data),
    practice: values['practice'] === true,
    stripeUrl: text(values['stripe-url']),
    pageFolder: join(import.meta.dirname, '../renderer'),
    ports: systemPorts({
      fetch: systemFetch,
      secrets: keychainSecrets(),
      dialogs: fileDialogs,
      // Node's own fork needs the RunAsNode fuse, which is off.
      startProcess: (script, args) =>
        utilityProcess.fork(script, args, { serviceName: 'Holdfast backup' }),
    }),
  };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

async function ask(error: unknown, buttons: string[]): Promise<string | undefined> {
  const { response } = await dialog.showMessageBox({
    type: 'error',
    message: 'Holdfast cannot open the shop',
    detail: messageOf(error),
    buttons,
    cancelId: 0,
  });
  return buttons[response];
}

async function restoreChosenBackup({ home, folder, practice, ports }: HostOptions): Promise<void> {
  const shop = folder ?? (practice ? join(home, 'practice') : defaultFolder(home));
  const file = await fileDialogs.chooseFile('Choose a backup. The damaged file is kept.', shop);
  if (file === null) return;
  await restoreShop(shop, file, ports).catch((error: unknown) => ask(error, ['OK']));
}

/** Opens the shop, saying why whenever it cannot. Null once the owner gives up. */
export async function openShop(home: string): Promise<Host | null> {
  const options = hostOptions(home);
  for (;;) {
    try {
      return await Host.open(options);
    } catch (error) {
      // With no shop open there is no Settings screen to restore from.
      const isDamaged = problemOf(error).code === 'corrupt_database';
      const choice = await ask(error, ['Quit', 'Try again', ...(isDamaged ? [RESTORE] : [])]);
      if (choice === 'Quit') return null;
      if (choice === RESTORE) await restoreChosenBackup(options);
    }
  }
}
