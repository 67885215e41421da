import { type Db, eventById } from '../../ledger/index.ts';
import { quantityText } from '../../pricing/index.ts';
import { returnCompleted } from '../returns/index.ts';
import { saleCompleted } from '../sales/index.ts';
import { staffName } from '../staff/index.ts';
import { stockCounted, stockDelivered, stockWasted } from './events.ts';
import type { Reason } from './rows.ts';

const CAUSE_WORDS = {
  damaged: 'Damaged',
  expired: 'Out of date',
  lost: 'Lost or stolen',
  own_use: 'Used by the shop',
} as const;

interface MovementRow {
  readonly id: string;
  readonly subject: string;
  readonly at: number;
  readonly staff: string | null;
  readonly reason: Reason;
  readonly change: number;
}

interface Why {
  readonly title: string;
  readonly note?: string;
  readonly orderId?: string;
  /** On a count, what was on the shelf. */
  readonly counted?: string;
}

export interface Movement extends Why {
  readonly id: string;
  readonly at: number;
  /** The delivery, count, waste or order that it is part of. */
  readonly subject: string;
  readonly who: string | null;
  readonly change: string;
}

function whyOf(
  db: Db,
  variantId: string,
  { id, reason, change, subject: orderId }: MovementRow,
): Why {
  switch (reason) {
    case 'opening':
      return { title: 'Tracking began' };
    case 'import':
      return { title: 'Import' };
    case 'sale':
      return { title: `Sale ${eventById(db, saleCompleted, id).payload.number}`, orderId };
    case 'return':
      if (change < 0) return { title: 'A return that was made twice', orderId };
      return { title: `Return ${eventById(db, returnCompleted, id).payload.number}`, orderId };
    case 'delivery':
      return { title: 'Delivery', ...eventById(db, stockDelivered, id).personal };
    case 'count': {
      const { payload, personal } = eventById(db, stockCounted, id);
      const line = payload.lines.find((candidate) => candidate.variantId === variantId);
      return { title: 'Count', ...personal, counted: line && quantityText(line.counted) };
    }
    case 'waste': {
      const { payload, personal } = eventById(db, stockWasted, id);
      return { title: `Waste: ${CAUSE_WORDS[payload.cause]}`, ...personal };
    }
  }
}

/** The movements that add up to a variant's level, newest first. */
export function movementsOf(db: Db, variantId: string, offset: number, limit: number): Movement[] {
  return db
    .all<MovementRow>(
      `SELECT event_id AS id, subject, at, staff, reason, change FROM stock_movements
       WHERE variant_id = ? AND stamp >= (SELECT since FROM stock WHERE id = ? AND tracked)
       ORDER BY stamp DESC LIMIT ? OFFSET ?`,
      variantId,
      variantId,
      limit,
      offset,
    )
    .map((row) => ({
      ...whyOf(db, variantId, row),
      id: row.id,
      subject: row.subject,
      at: row.at,
      who: staffName(db, row.staff),
      change: quantityText(row.change),
    }));
}
