import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { MINUTE_MS, SECOND_MS, pause } from '../../base/clock.ts';
import { type Problem, Refusal, problemOf } from '../../base/refusal.ts';
import { type Db, type Tx, localValue } from '../../ledger/index.ts';
import type { Context } from '../feature.ts';
import { importKind, outcome } from './shapes.ts';
import { SLICE_MS } from './slices.ts';
import { type Plan, takeStep } from './steps.ts';

const pledgeShape = z.object({
  id: z.string(),
  kind: importKind,
  staff: z.string().nullable(),
  steps: z.int(),
  counts: z.record(z.enum([...outcome.options, 'warnings']), z.int()),
});
export type Pledge = z.infer<typeof pledgeShape>;

/** Written once every step is saved. Before it an import has not happened, and after it one must. */
const pledge = localValue('import.pledge', pledgeShape);

/** The ledger grows by several times the size of the steps. */
const BYTES_PER_CHARACTER = 8;
/** A fast processor must not leave a slow disk more than it can commit in a moment. */
const MAX_STEPS_A_SLICE = 8;
/** Saving the steps is about this share of the work. */
const SAVING_SHARE = 0.1;

export function unfinishedImport(db: Db): Pledge | undefined {
  return pledge.read(db);
}

/** Takes saved steps for one slice. Answers the last one's number, or null at the end. */
function takeSaved(tx: Tx, id: string, notes: string[]): number | null {
  const until = performance.now() + SLICE_MS;
  for (let taken = 1; ; taken++) {
    const next = tx.db.get<{ number: number; step: string }>(
      'SELECT number, step FROM import_steps ORDER BY number LIMIT 1',
    );
    if (!next) break;
    notes.push(...takeStep(tx, id, next.step));
    tx.db.run('DELETE FROM import_steps WHERE number = ?', next.number);
    if (taken === MAX_STEPS_A_SLICE || performance.now() >= until) return next.number;
  }
  pledge.clear(tx.db);
  return null;
}

/** For a folder that no station has open. Finishes what one began, or clears what it never pledged. */
export function finishAtOnce(tx: Tx): void {
  for (let pledged = pledge.read(tx.db); pledged; pledged = pledge.read(tx.db))
    takeSaved(tx, pledged.id, []);
  tx.db.run('DELETE FROM import_steps');
}

/** For a folder that no station has open, where one long transaction keeps nobody waiting. */
export function importAtOnce(tx: Tx, plan: Plan): string[] {
  const id = tx.newId();
  return plan.steps.flatMap((step) => takeStep(tx, id, step));
}

/** Carries an import out in transactions short enough for sales to go on between them. */
export class Journal {
  readonly #context: Context;
  #sweeping: Promise<void> | null = null;
  progress = 0;
  /** Why a pledged import is waiting. */
  obstacle: Problem | null = null;

  constructor(context: Context) {
    this.#context = context;
  }

  /** Changes nothing in the shop. If it throws, the import never happens. */
  async pledge(id: string, plan: Plan, signal: AbortSignal): Promise<void> {
    const { ledger, folder, ports } = this.#context;
    const { steps, kind } = plan;
    const needed = steps.reduce((total, step) => total + step.length, 0) * BYTES_PER_CHARACTER;
    this.progress = 0;
    if (ports.disk.freeBytes(folder) < needed + 2 * ports.disk.reserveBytes)
      throw new Refusal(
        'disk_full',
        `The import needs about ${Math.ceil(needed / 2 ** 20)} MB, which the disk does not have. Nothing was imported. Free some space, then try again.`,
      );
    await this.sweep();
    for (let saved = 0; saved < steps.length;) {
      signal.throwIfAborted();
      ledger.write(({ db }) => {
        for (const step of steps.slice(saved, saved + 20))
          db.run('INSERT INTO import_steps (number, step) VALUES (?, ?)', ++saved, step);
      });
      this.#advance((SAVING_SHARE * saved) / steps.length);
      await nextTurn();
    }
    signal.throwIfAborted();
    ledger.write(({ db }) =>
      pledge.write(db, {
        id,
        kind,
        staff: ledger.staff,
        steps: steps.length,
        counts: plan.summary.counts,
      }),
    );
    this.#context.changed('import');
  }

  /** Removes steps that were never pledged. They may name people. */
  sweep(): Promise<void> {
    // One at a time, or the slower would take the next import's steps too.
    return (this.#sweeping ??= this.#removeSteps().finally(() => (this.#sweeping = null)));
  }

  async #removeSteps(): Promise<void> {
    const { db, ledger } = this.#context;
    while (!pledge.read(db) && db.get('SELECT 1 FROM import_steps')) {
      ledger.write(() =>
        db.run(
          'DELETE FROM import_steps WHERE number IN (SELECT number FROM import_steps LIMIT 20)',
        ),
      );
      await nextTurn();
    }
  }

  /** Never gives up while the station is open. Answers what could no longer be done as previewed. */
  async finish({ id, staff, steps }: Pledge): Promise<string[]> {
    const { ledger, closing, ports, log } = this.#context;
    const notes: string[] = [];
    ledger.db.sizeCacheFor('an_import');
    for (let taken: number | null = 0; taken !== null;) {
      await nextTurn();
      closing.throwIfAborted();
      try {
        const late: string[] = [];
        taken = ledger.write((tx) => takeSaved({ ...tx, changed() {} }, id, late), staff);
        notes.push(...late);
        this.#hinder(null);
        this.#advance(SAVING_SHARE + ((1 - SAVING_SHARE) * (taken ?? steps)) / steps);
      } catch (error) {
        if (!(error instanceof Refusal)) log.error('import step failed', error);
        this.#hinder(problemOf(error));
        await pause(ports.clock, error instanceof Refusal ? 10 * SECOND_MS : MINUTE_MS, closing);
      }
    }
    ledger.db.sizeCacheFor('the_counter');
    // Once, at the end: each announcement makes every open screen ask again.
    this.#context.changed('catalog', 'shop', 'customers', 'cart');
    return notes;
  }

  #advance(progress: number): void {
    if (Math.floor(progress * 100) !== Math.floor(this.progress * 100))
      this.#context.changed('import');
    this.progress = progress;
  }

  #hinder(obstacle: Problem | null): void {
    if (obstacle?.code !== this.obstacle?.code) this.#context.changed('import', 'attention');
    this.obstacle = obstacle;
  }
}
