import { app, dialog } from 'electron';
import { systemClock } from '../../base/clock.ts';
import { openLog } from '../../station/index.ts';

/** Tells `npm start` that Electron itself works, and that the owner has been told what does not. */
export const EXPLAINED_FAILURE = 3;

/**
 * Left alone, Electron shows the cashier a stack trace and carries on with a station in an unknown
 * state. A fresh start is the recovery that every payment is built for.
 */
export function restartAfterBugs(logFolder: string): void {
  const log = openLog(logFolder, systemClock);
  // A terminal that has been closed is no reason to stop selling.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  process.on('unhandledRejection', (error) => log.error('unhandled rejection', error));
  process.on('uncaughtException', (error) => {
    log.error('uncaught exception', error);
    dialog.showErrorBox(
      'Holdfast has to restart',
      'Every sale is saved, and so is the cart. A card payment carries on where it stopped.',
    );
    // An AppImage's own program is in a folder that vanishes when it exits.
    app.relaunch({
      execPath: process.env['APPIMAGE'] ?? process.execPath,
      args: process.argv.slice(1),
    });
    app.exit(EXPLAINED_FAILURE);
  });
}
