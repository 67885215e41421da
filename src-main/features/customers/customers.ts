import { DAY_MS } from '../../base/clock.ts';
import { type Tx, isErased, personalErased } from '../../ledger/index.ts';
import type { WithAccount } from '../account/index.ts';
import type { Context, Restoration } from '../feature.ts';
import type { WithHub } from '../hub/index.ts';
import { leaveCustomer, salesNaming } from '../sales/index.ts';
import { type Merge, mergeCustomers } from './edits.ts';
import { idsOfCustomer, requireCustomer } from './queries.ts';
import { StripeSide, TELL_JOB } from './stripe-side.ts';

/** `ids` are all of the customer's records, the kept one first. */
type EraseListener = (tx: Tx, ids: readonly string[]) => void;
type MergeListener = (tx: Tx, merge: Merge) => void;

/** A backup made before an erasure must not undo it. The next start erases them again. */
export function carryErasuresOver({ db, replaced }: Restoration): void {
  for (const { id } of replaced?.all<{ id: string }>('SELECT id FROM customers WHERE erased') ?? [])
    db.run(
      'INSERT OR IGNORE INTO customer_erasures_due SELECT id FROM customers WHERE id = ? AND NOT erased',
      id,
    );
}

/** What other features can ask of customers, and how they take part in erasing and merging one. */
export class Customers {
  readonly #context: Context & WithAccount;
  readonly #stripeSide: StripeSide;
  readonly #eraseGuards: ((ids: readonly string[]) => void)[] = [];
  readonly #eraseListeners: EraseListener[] = [];
  readonly #mergeListeners: MergeListener[] = [];

  constructor(context: Context & WithAccount & WithHub) {
    this.#context = context;
    this.#stripeSide = new StripeSide(context);
    context.ledger.onWrite((tx) => this.#finishErasures(tx));
    const finish = (): void => {
      // In the middle of a catch-up, the rest of the erasure is most likely on its way.
      if (context.db.get('SELECT 1 FROM customer_erasures_due') && context.hub.isCaughtUp)
        context.ledger.record((tx) => this.#finishErasures(tx));
    };
    for (const topic of ['customers', 'hub']) context.onChanged(topic, finish);
    // Not at once, since the features that start later have listeners to add.
    context.repeat('erasures', 0, () => {
      finish();
      return DAY_MS;
    });
  }

  /**
   * Their Stripe customer, made if there is none. It always asks Stripe, and can be called again
   * after any failure. A card belongs to the id that it was saved under, which a merge does not move.
   */
  stripeIdOf(id: string): Promise<string> {
    return this.#stripeSide.idOf(id);
  }

  /** The guard throws a refusal to stop an erasure that is asked for at this register. */
  beforeErase(guard: (ids: readonly string[]) => void): void {
    this.#eraseGuards.push(guard);
  }

  /**
   * For subjects other than the customer and their sales, which are erased already. The listener
   * runs in the erasing transaction, on every register, perhaps more than once. It must not refuse.
   */
  onErase(listener: EraseListener): void {
    this.#eraseListeners.push(listener);
  }

  /** Runs in the merging transaction, on this register only, and may refuse. Tables need no change: see `idsOfCustomer`. */
  onMerge(listener: MergeListener): void {
    this.#mergeListeners.push(listener);
  }

  merge(tx: Tx, asked: Merge): string {
    const merge = mergeCustomers(tx, asked);
    for (const listener of this.#mergeListeners) listener(tx, merge);
    return merge.keptId;
  }

  erase(id: string): void {
    const { db, ledger } = this.#context;
    const customer = requireCustomer(db, id);
    for (const guard of this.#eraseGuards) guard(idsOfCustomer(db, id));
    ledger.erase(customer.id);
  }

  /** Spreads an erasure to all that is theirs, and again when another register brings more of it. */
  #finishErasures(tx: Tx): void {
    const { db } = tx;
    const due = db.all<{ id: string }>(
      'SELECT DISTINCT kept_id AS id FROM customer_erasures_due CROSS JOIN customers USING (id)',
    );
    if (due.length === 0) return;
    for (const { id } of due) {
      const ids = idsOfCustomer(db, id);
      for (const subject of [...ids, ...salesNaming(db, ids)])
        if (!isErased(db, subject)) tx.append(personalErased, subject, {});
      leaveCustomer(tx, ids);
      for (const listener of this.#eraseListeners) listener(tx, ids);
      // A register that never had a key leaves it to those that have.
      if (this.#context.account.account) tx.enqueue(TELL_JOB, id);
    }
    db.run('DELETE FROM customer_erasures_due');
    tx.changed('customers', 'orders', 'cart');
  }
}
