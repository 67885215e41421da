import { MINUTE_MS } from '../../base/clock.ts';
import { parkedCount } from '../../ledger/index.ts';
import type { AttentionItem } from '../attention/index.ts';
import type { Context } from '../feature.ts';
import type { Hub } from './hub.ts';
import { needsWayBack } from './way-back.ts';

/** Until then the status bar is enough. */
const WORTH_TELLING_MS = 15 * MINUTE_MS;
const SAFE = 'Selling goes on, and this register’s sales are kept here until they can be sent.';
const OPEN_SETTINGS = { label: 'Open Registers', opens: 'register-settings' } as const;

function lineProblem({ ports }: Context, hub: Hub): AttentionItem | null {
  const { trouble, address } = hub.sync;
  const item = { key: 'hub', title: 'This register is not syncing', actions: [OPEN_SETTINGS] };
  if (address === null)
    return hub.isShared ? { ...item, detail: `It does not have the hub’s address. ${SAFE}` } : null;
  if (!trouble) return null;
  const { refusal, since } = trouble;
  const detail = `${refusal.message} ${SAFE}`;
  if (needsWayBack(refusal))
    return { ...item, detail, actions: [{ ...OPEN_SETTINGS, label: 'Sort it out' }] };
  if (refusal.passing && ports.clock.now() - since < WORTH_TELLING_MS) return null;
  const retry = { label: 'Try again', isHarmless: true, run: () => hub.syncNow().then(() => {}) };
  return { ...item, detail, actions: [retry, OPEN_SETTINGS] };
}

function eventProblems({ db }: Context, { sync: { session } }: Hub): AttentionItem[] {
  const items = [...(session?.damaged ?? [])].map((station): AttentionItem => {
    const letter = session?.letterOf(station);
    return {
      key: `hub-damaged:${station}`,
      title: `The hub’s copy of ${letter ? `register ${letter}’s` : 'a register’s'} records is damaged`,
      detail:
        'That register’s later sales are not reaching this one. It still has them: connect every register to a new, empty database, and they will fill it.',
      actions: [OPEN_SETTINGS],
    };
  });
  if (session && session.lacking > 0) {
    items.push({
      key: 'hub-lacking',
      title: 'The hub has lost some records',
      detail:
        'It seems to have been put back from a backup. This register has sent its own again. Switch the others on, or sync any register with the owner’s address.',
      actions: [OPEN_SETTINGS],
    });
  }
  if (parkedCount(db) > 0) {
    items.push({
      key: 'hub-parked',
      title: 'Update Holdfast on this register',
      detail:
        'Another register has sent records that this version cannot read. They are kept, and will count here after the update.',
      actions: [OPEN_SETTINGS],
    });
  }
  return items;
}

export function hubProblems(context: Context, hub: Hub): AttentionItem[] {
  const line = lineProblem(context, hub);
  return [...(line ? [line] : []), ...eventProblems(context, hub)];
}
