import {
  type Db,
  type EventType,
  type LedgerEvent,
  type Storage,
  eventsAbout,
  follow,
} from '../../ledger/index.ts';
import { sum, thousandths } from '../../pricing/index.ts';
import { invoiceIssued } from '../invoices/index.ts';
import { repaidInCash } from '../payments/index.ts';
import {
  type Correction,
  type Return,
  returnCompleted,
  returnCorrected,
} from '../returns/index.ts';
import {
  type Figures,
  type TenderEvent,
  isFromStripe,
  saleCompleted,
  tenderReversed,
  tenderTaken,
} from '../sales/index.ts';

// Every report is a sum of these facts: over a shift for X and Z, and over time for the rest.

/** What is counted. The comment on each says what its key is. */
export type Measure =
  /** An account. Debits less credits, straight from the journal. */
  | 'account'
  /** The member of staff. */
  | 'sale'
  /** The variant. Its count is in thousandths of a unit. */
  | 'item'
  | 'item_returned'
  | 'category'
  /** The tax. The net amount that it was charged on. */
  | 'taxable'
  | 'exempt'
  /** `line` or `order`. */
  | 'discount'
  /** Money put on gift cards and store credit by sales, less what returns took off again. */
  | 'loaded'
  /** The method. With tips and rounding. */
  | 'tender'
  | 'paid_back'
  /** The reason. */
  | 'return'
  | 'repaid_in_cash'
  | 'invoiced'
  /** The method. What came off invoices. */
  | 'on_invoice';

export type Fact = readonly [measure: Measure, key: string, amount: number, count: number];

export function isOfItem([measure]: Fact): boolean {
  return measure === 'item' || measure === 'item_returned';
}

/** Stands where a variant's id would. */
export const JOINING_FEES = 'joining_fees';

type AnyLine = Figures['lines'][number] | Return['lines'][number];

function netOf({ total, taxAmounts }: AnyLine): number {
  return total - sum(Object.values(taxAmounts));
}

function lineFacts(line: AnyLine, sign: 1 | -1): Fact[] {
  const net = netOf(line);
  if (line.loads) return [['loaded', '', sign * net, 0]];
  return [
    [
      sign === 1 ? 'item' : 'item_returned',
      line.source?.variantId ?? (line.feeFor ? JOINING_FEES : ''),
      net,
      thousandths(line.quantity),
    ],
    ['category', line.source?.categoryId ?? '', sign * net, 0],
    ...Object.keys(line.taxAmounts).map((taxId): Fact => ['taxable', taxId, sign * net, 0]),
  ];
}

function netOfGoods(lines: readonly AnyLine[]): number {
  return sum(lines.filter(({ loads }) => !loads).map(netOf));
}

function saleFacts({ payload: sale, staff }: LedgerEvent<Figures>): Fact[] {
  const net = netOfGoods(sale.lines);
  const facts: Fact[] = [['sale', staff ?? '', net, 1]];
  for (const line of sale.lines) {
    facts.push(...lineFacts(line, 1));
    if (line.lineDiscount > 0) facts.push(['discount', 'line', line.lineDiscount, 1]);
  }
  if (sale.orderDiscount > 0) facts.push(['discount', 'order', sale.orderDiscount, 1]);
  if (sale.exemption) facts.push(['exempt', '', net, 1]);
  return facts;
}

function returnFacts(made: Pick<Return, 'reason' | 'lines' | 'payouts'>): Fact[] {
  return [
    ['return', made.reason, netOfGoods(made.lines), 1],
    ...made.lines.flatMap((line) => lineFacts(line, -1)),
    ...made.payouts.map(({ method, amount, rounding }): Fact => [
      'paid_back',
      method,
      amount + rounding,
      1,
    ]),
  ];
}

function tenderFacts(
  { method, amount, tip, rounding, onInvoice }: TenderEvent,
  sign: 1 | -1,
): Fact[] {
  const taken: Fact = ['tender', method, sign * (amount + tip + rounding), sign];
  return onInvoice ? [taken, ['on_invoice', method, sign * amount, sign]] : [taken];
}

function reversed([measure, key, amount, count]: Fact): Fact {
  return [measure, key, -amount, -count];
}

/** A loss stays paid back, and is met by a write-off as an unpaid invoice is. */
function correctionFacts({ recovered, ...made }: Correction): Fact[] {
  const isLoss = ({ by, method }: Correction['recovered'][number]): boolean =>
    by === 'write_off' && method !== by;
  const payouts = recovered.flatMap((part) => (isLoss(part) ? [] : { ...part, method: part.by }));
  return [
    ...returnFacts({ ...made, payouts }).map(reversed),
    ...recovered.filter(isLoss).map(({ amount }): Fact => ['tender', 'write_off', amount, 1]),
  ];
}

/** When facts came about. `event` is null for what a merge can take back, such as a journal line. */
export interface Occasion {
  readonly at: number;
  readonly stamp: string;
  readonly event: LedgerEvent | null;
}

/** The part of a feature's storage that hands it every fact, to be summed as it likes. */
export function followFacts(
  add: (db: Db, occasion: Occasion, facts: readonly Fact[]) => void,
): Required<Pick<Storage, 'follows' | 'followsJournal'>> {
  const from =
    <Payload>(factsOf: (event: LedgerEvent<Payload>) => Fact[]) =>
    (db: Db, event: LedgerEvent<Payload>): void =>
      add(db, { at: event.at, stamp: event.stamp, event }, factsOf(event));
  /** Of several registers' reports of one of Stripe's facts, the logically earliest counts. */
  const once = <Payload, Personal>(
    type: EventType<Payload, Personal>,
    idOf: (event: LedgerEvent<Payload>) => string,
    factsOf: (event: LedgerEvent<Payload>) => Fact[],
  ): ReturnType<typeof follow> =>
    follow(type, (db, event) => {
      if (!isFromStripe(idOf(event))) return from(factsOf)(db, event);
      const [first, displaced] = eventsAbout(db, type, event.subject).filter(
        (other) => idOf(other) === idOf(event),
      );
      if (first?.id !== event.id) return;
      add(db, { ...event, event: null }, factsOf(event));
      if (displaced) add(db, { ...displaced, event: null }, factsOf(displaced).map(reversed));
    });
  return {
    follows: [
      once(saleCompleted, ({ subject }) => subject, saleFacts),
      once(
        tenderTaken,
        ({ payload }) => payload.id,
        ({ payload }) => tenderFacts(payload, 1),
      ),
      follow(
        tenderReversed,
        from(({ payload }) => tenderFacts(payload, -1)),
      ),
      follow(
        returnCompleted,
        from(({ payload }) => returnFacts(payload)),
      ),
      follow(
        returnCorrected,
        from(({ payload }) => correctionFacts(payload)),
      ),
      once(
        invoiceIssued,
        ({ subject }) => subject,
        ({ payload }) => [['invoiced', '', payload.amount, 1]],
      ),
      follow(
        repaidInCash,
        from(({ payload }) => [['repaid_in_cash', '', payload.amount, 1]]),
      ),
    ],
    followsJournal: (db, { at, stamp, account, amount }) =>
      add(db, { at, stamp, event: null }, [['account', account, amount, 0]]),
  };
}
