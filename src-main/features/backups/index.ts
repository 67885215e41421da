import { Refusal } from '../../base/refusal.ts';
import { typedPath } from '../../base/text.ts';
import type { WithAttention } from '../attention/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import type { WithHub } from '../hub/index.ts';
import type { FileDialogs } from '../ports.ts';
import { Backups, lastBackup } from './backups.ts';
import { backupFolder, chosenFolder } from './destination.ts';
import { keepBackedUp } from './schedule.ts';

export { fileStamp } from './files.ts';
export { bytesOfDatabase, writeBackup } from './write.ts';

function dialogsOf({ ports }: Context): FileDialogs {
  if (ports.dialogs) return ports.dialogs;
  throw new Refusal('no_dialogs', 'There is no file chooser here. Type the path instead.');
}

export const backupsFeature = defineFeature({
  afterRestore({ db, replaced }) {
    lastBackup.clear(db);
    if (!replaced) return;
    const chosen = chosenFolder.read(replaced);
    if (chosen) chosenFolder.write(db, chosen);
    else chosenFolder.clear(db);
  },
  start(context: Context & WithAttention & WithHub) {
    const backups = new Backups(context);
    const schedule = keepBackedUp(context, backups);

    async function setFolder(folder: string | null): Promise<void> {
      await backups.setFolder(folder);
      schedule?.wake();
    }

    return {
      handlers: {
        'backups.get': handler('view', {}, () => backups.view()),
        'backups.now': handler('resolve', {}, async () => ({ file: await backups.run('manual') })),
        /** Null goes back to the default. */
        'backups.setFolder': handler(
          'change_settings',
          { folder: typedPath.nullable() },
          ({ folder }) => setFolder(folder),
        ),
        /** Asks for a folder and takes it. Null if the dialog was dismissed. */
        'backups.chooseFolder': handler('change_settings', {}, async () => {
          const folder = await dialogsOf(context).chooseFolder('Choose a folder for backups');
          if (folder !== null) await setFolder(folder);
          return folder;
        }),
        /** Only asks: `host.restore` takes the path. Null if the dialog was dismissed. */
        'backups.chooseFile': handler('change_settings', {}, () =>
          dialogsOf(context).chooseFile('Choose a backup to restore', backupFolder(context)),
        ),
      },
    };
  },
});
