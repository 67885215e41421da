import { DAY_MS, MINUTE_MS, SECOND_MS } from '../../base/clock.ts';
import type { Routine } from '../../base/routine.ts';
import type { AttentionItem, WithAttention } from '../attention/index.ts';
import type { Context } from '../feature.ts';
import type { WithHub } from '../hub/index.ts';
import { formatMoment, requireShop } from '../shop/index.ts';
import type { Backups } from './backups.ts';

const AFTER_LAUNCH_MS = 30 * SECOND_MS;
const LOOK_EVERY_MS = 5 * MINUTE_MS;
const RETRY_AFTER_MS = 15 * MINUTE_MS;
/** How long the first backup after a weekend may take before it is called overdue. */
const GRACE_MS = 15 * MINUTE_MS;

function problem(backups: Backups, title: string, detail: string): AttentionItem {
  return {
    key: 'backup',
    title,
    detail,
    actions: [
      { label: 'Back up now', isHarmless: true, run: () => backups.run('manual').then(() => {}) },
      { label: 'Backup settings', opens: 'backup-settings' },
    ],
  };
}

/** Backs up when one is due, and puts a failed or overdue backup in Attention. */
export function keepBackedUp(
  context: Context & WithAttention & WithHub,
  backups: Backups,
): Routine | null {
  const { db, ports, closing } = context;
  let hasHadTime = false;

  context.attention.watch(['backups'], () => {
    if (backups.failure)
      return [problem(backups, 'The last backup failed', backups.failure.message)];
    const since = hasHadTime ? backups.unsavedSince() : null;
    if (since === null || ports.clock.now() - since < DAY_MS) return [];
    const detail = `Changes since ${formatMoment(since, requireShop(db))} are in no backup.`;
    return [problem(backups, 'A backup is overdue', detail)];
  });
  if (!context.schedulesBackups) return null;

  closing.addEventListener(
    'abort',
    ports.clock.after(GRACE_MS, () => (hasHadTime = true)),
  );
  return context.repeat('backup', AFTER_LAUNCH_MS, async () => {
    // A failure is already logged and in Attention.
    if (context.hub.sync.progress === null && backups.isDue())
      await backups.run('automatic').catch(() => {});
    return backups.failure ? RETRY_AFTER_MS : LOOK_EVERY_MS;
  });
}
