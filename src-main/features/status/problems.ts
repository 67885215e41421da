import type { Ledger, Outbox } from '../../ledger/index.ts';
import type { AttentionItem } from '../attention/index.ts';

export function diskProblems(disk: Ledger['disk']): AttentionItem[] {
  if (disk.state === 'ok') return [];
  const actions = [{ label: 'Check again', isHarmless: true, run: () => disk.check() }];
  if (disk.state === 'low') {
    const detail = 'Free some space on this computer soon. Sales stop when the disk is full.';
    return [{ key: 'disk', title: 'The disk is nearly full', detail, actions }];
  }
  const detail =
    'Nothing new can be sold until there is space. Payments under way are still recorded, and selling resumes by itself.';
  return [{ key: 'disk', title: 'The disk is full or cannot be written to', detail, actions }];
}

/** Offline, every job waits for the same reason, and the status bar already gives it. */
export function jobProblems(outbox: Outbox, isOnline: boolean): AttentionItem[] {
  return outbox
    .troubled()
    .filter((job) => isOnline || !job.stillTrying)
    .map((job) => ({
      key: `job:${job.id}`,
      title: `Holdfast could not ${job.what}`,
      detail: job.stillTrying ? `${job.why} Holdfast keeps trying.` : job.why,
      actions: [{ label: 'Try again', isHarmless: true, run: () => outbox.retry(job.id) }],
    }));
}
