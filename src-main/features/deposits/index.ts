import { z } from 'zod';
import { recordId, requiredLine, typedNumber } from '../../base/text.ts';
import { hasPersonalDetails, personalErased } from '../../ledger/index.ts';
import type { WithCustomers } from '../customers/index.ts';
import { defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { PAGE_SIZE, pageOf, pageOffset } from '../paging.ts';
import { type PaymentNeeds, type WithCardCounter, requirePayment } from '../payments/index.ts';
import { MAX_TAXES } from '../shop/index.ts';
import { depositAsked, storage } from './events.ts';
import { askForDeposit, captureDeposit, releaseDeposit } from './holds.ts';
import { depositProblems, isEnding } from './problems.ts';
import {
  type Deposit,
  depositSubjectsOf,
  everyDeposit,
  findDeposit,
  heldDeposits,
} from './queries.ts';

export const depositsFeature = defineFeature({
  storage,
  start(needs: PaymentNeeds & WithCardCounter & WithCustomers) {
    const { db, ledger, ports } = needs;
    const shown = (deposit: Deposit): Deposit & { isEnding: boolean } => ({
      ...deposit,
      isEnding: isEnding(deposit, ports.clock.now()),
    });
    needs.attention.watch(['deposits'], () => depositProblems(db, ports.clock.now()));
    for (const topic of ['payments', 'customers'])
      needs.onChanged(topic, () => needs.changed('deposits'));
    needs.customers.onErase((tx, ids) => {
      for (const subject of depositSubjectsOf(db, ids))
        if (hasPersonalDetails(db, subject)) tx.append(personalErased, subject, {});
    });
    needs.payments.onApproved((tx, { id: paymentId, orderId, purpose }) => {
      if (purpose !== 'deposit' || findDeposit(db, paymentId)) return;
      const note = 'Found after a restore';
      tx.append(depositAsked, orderId, { paymentId, customerId: null }, { note });
    });
    // One that was never held is on no list, where its note could be erased.
    needs.payments.onEnded((tx, { id, orderId, isDeposit }) => {
      if (isDeposit && !findDeposit(db, id)) tx.append(personalErased, orderId, {});
    });

    return {
      handlers: {
        'deposits.list': handler(
          'view',
          { onlyHeld: z.boolean().default(true), offset: pageOffset },
          ({ onlyHeld, offset }) =>
            onlyHeld
              ? { rows: heldDeposits(db).map(shown), nextOffset: null }
              : pageOf(everyDeposit(db, offset, PAGE_SIZE).map(shown), offset),
        ),
        'deposits.get': handler('view', { id: recordId }, ({ id }) => {
          const deposit = findDeposit(db, id);
          return deposit ? shown(deposit) : null;
        }),
        'deposits.start': handler(
          'sell',
          {
            amount: typedNumber,
            note: requiredLine('A note of what it is for', 200),
            customerId: recordId.nullable().default(null),
          },
          (typed) => askForDeposit(needs, typed),
        ),
        'deposits.capture': handler(
          'sell',
          {
            id: recordId,
            amount: typedNumber,
            taxIds: z.array(recordId).max(MAX_TAXES).default([]),
          },
          (typed) => ledger.write((tx) => captureDeposit(needs, tx, typed)),
        ),
        'deposits.release': handler('sell', { id: recordId }, ({ id }) =>
          ledger.write((tx) => releaseDeposit(tx, id)),
        ),
        'deposits.eraseNote': handler('resolve', { id: recordId }, ({ id }) => {
          if (findDeposit(db, id)) ledger.erase(requirePayment(db, id).orderId);
          needs.changed('deposits', 'orders');
        }),
      },
    };
  },
});
