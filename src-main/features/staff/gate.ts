import { AsyncLocalStorage } from 'node:async_hooks';
import { MINUTE_MS, pause } from '../../base/clock.ts';
import { Refusal } from '../../base/refusal.ts';
import type { Tx } from '../../ledger/index.ts';
import type { Context } from '../feature.ts';
import type { Call } from '../handler.ts';
import { refuseWhileJoining } from '../hub/index.ts';
import {
  type Approvable,
  type Occasion,
  type Permission,
  isApprovable,
  may,
} from '../permissions.ts';
import { approvalUsed } from './events.ts';
import { isApprovalUsed, roleOf } from './queries.ts';
import { recordIfRoom } from './record-if-room.ts';
import type { Operator, Session } from './session.ts';

const DEEDS: Readonly<Record<Approvable, string>> = {
  refund: 'a refund',
  large_discount: 'a large discount',
  extend_credit: 'going over a credit limit',
  no_sale: 'opening the drawer without a sale',
  let_in: 'letting in someone who was refused',
};

interface Approval {
  readonly id: string;
  readonly approver: string;
  /** The one call that it is for, with its input and who makes it. */
  readonly key: string;
  hasLapsed: boolean;
}

interface Running {
  readonly name: string;
  readonly operator: Operator | null;
  readonly approval: Approval | null;
  /** What the approval turned out to be needed for. */
  used: (Occasion & { readonly permission: Approvable }) | null;
  /** Background work that a call started outlives it, and must not keep its rights. */
  isOver: boolean;
}

function keyOf(name: string, input: unknown, operator: Operator | null): string {
  return JSON.stringify([name, input ?? {}, operator?.id]);
}

function refusalFor(operator: Operator | null, permission: Permission): Refusal {
  if (!operator) return new Refusal('locked', 'The register is locked. Sign in first.');
  const who = may('manager', permission) ? 'a manager or an owner' : 'an owner';
  return new Refusal('not_allowed', `Only ${who} can do that.`);
}

/** Until all of the shop is here, nobody can say who its staff are. The join itself can be mended. */
function waitsForJoining({ name, permission }: Call): boolean {
  return permission !== 'unattended' && permission !== 'view' && !/^(hub|host)\./.test(name);
}

/** Decides whether a call may run, and in whose name. */
export class Gate {
  readonly #context: Context;
  readonly #session: Session;
  readonly #calls = new AsyncLocalStorage<Running>();
  #waiting: Approval | null = null;

  constructor(context: Context, session: Session) {
    this.#context = context;
    this.#session = session;
    context.ledger.onWrite((tx, subjects) => {
      const running = this.#running;
      if (!running) return;
      session.touch();
      this.#noteApproval(tx, running, subjects[0]);
    });
    context.onChanged('staff', () => {
      if (!session.operator) this.#waiting = null;
    });
    context.closing.addEventListener('abort', () => this.#calls.disable());
  }

  /** A slow call stays the work of whoever made it, though the register has since changed hands. */
  get operator(): Operator | null {
    const running = this.#running;
    return running ? running.operator : this.#session.operator;
  }

  /** Refuses what no approval could allow. The rest waits until the input is known to be sound. */
  admit(permission: Permission): void {
    this.#session.lockIfOverdue();
    const { operator } = this.#session;
    if (may(operator?.role ?? null, permission) || (operator && isApprovable(permission))) return;
    throw refusalFor(operator, permission);
  }

  async carryOut<T>(call: Call, work: () => T | Promise<T>): Promise<T> {
    const { name, input, permission } = call;
    const { db, ledger } = this.#context;
    if (waitsForJoining(call)) refuseWhileJoining(db);
    const { operator } = this.#session;
    const waiting = this.#waiting;
    const approval = waiting && waiting.key === keyOf(name, input, operator) ? waiting : null;
    // Taken before the call runs, so that the same call sent twice at once finds it gone.
    if (approval) this.#waiting = null;
    const running: Running = { name, operator, approval, used: null, isOver: false };
    try {
      const value = await this.#calls.run(running, () => {
        if (!may(operator?.role ?? null, permission))
          this.demand(permission, { what: call.asks() });
        return work();
      });
      if (running.used)
        recordIfRoom(ledger, operator?.id ?? null, (tx) => this.#noteApproval(tx, running));
      return value;
    } catch (error) {
      if (approval && !isApprovalUsed(db, approval.id)) this.#waiting ??= approval;
      throw error;
    } finally {
      running.isOver = true;
    }
  }

  demand(permission: Permission, occasion?: Occasion): void {
    const { operator } = this;
    if (may(operator?.role ?? null, permission)) return;
    if (!operator || !isApprovable(permission)) throw refusalFor(operator, permission);
    const running = this.#running;
    const approval = running?.approval;
    if (
      !approval ||
      approval.hasLapsed ||
      !may(roleOf(this.#context.db, approval.approver), permission)
    ) {
      const what = occasion?.what ?? DEEDS[permission];
      throw new Refusal('needs_approval', `A manager must approve ${what}.`);
    }
    running.used = { permission, ...occasion };
  }

  /** The caller has checked the approver's PIN. */
  approve(approver: string, name: string, input: unknown): void {
    const { ledger, ports, closing } = this.#context;
    const key = keyOf(name, input, this.operator);
    const approval = { id: ledger.newId(), approver, key, hasLapsed: false };
    void pause(ports.clock, MINUTE_MS, closing).then(() => (approval.hasLapsed = true));
    this.#waiting = approval;
  }

  get #running(): Running | null {
    const running = this.#calls.getStore();
    return running && !running.isOver ? running : null;
  }

  /** In the transaction of the work itself where there is one, so that neither is saved alone. */
  #noteApproval(tx: Tx, { name, approval, used }: Running, subject?: string): void {
    if (!approval || !used || isApprovalUsed(tx.db, approval.id)) return;
    tx.append(approvalUsed, used.subject ?? subject ?? approval.id, {
      approvalId: approval.id,
      approver: approval.approver,
      permission: used.permission,
      call: name,
      what: used.what ?? DEEDS[used.permission],
    });
  }
}
