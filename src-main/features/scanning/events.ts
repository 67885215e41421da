import { z } from 'zod';
import { type Db, type Storage, defineEvent, mergeFields } from '../../ledger/index.ts';

/** How a scale lays out its barcode: prefix, item code, any digits to skip, value, check digit. */
export const formatShape = z.object({
  prefix: z.string(),
  length: z.literal([12, 13]),
  itemDigits: z.int(),
  valueDigits: z.int(),
  value: z.enum(['kg', 'lb', 'price']),
  decimals: z.int(),
});
export type LabelFormat = z.infer<typeof formatShape>;

// No price format: one that was guessed wrong would charge the wrong amount without a sign.
const UNTIL_EDITED: readonly LabelFormat[] = [
  { prefix: '21', length: 13, itemDigits: 5, valueDigits: 5, value: 'kg', decimals: 3 },
];

/** Carries the whole list, so that two registers' edits cannot merge into formats that overlap. */
export const formatsEdited = defineEvent({
  type: 'scanning.formats_edited',
  version: 1,
  payload: z.object({ formats: z.array(formatShape) }),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'scale_labels', subject, stamp, { formats: JSON.stringify(payload.formats) }),
});

export const FORMATS_SUBJECT = 'scale-labels';

export function labelFormats(db: Db): readonly LabelFormat[] {
  const row = db.get<{ formats: string }>('SELECT formats FROM scale_labels');
  return row ? (JSON.parse(row.formats) as LabelFormat[]) : UNTIL_EDITED;
}

export const storage: Storage = {
  topics: ['scanning'],
  events: [formatsEdited],
  projections: ['scale_labels'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE scale_labels (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          formats TEXT NOT NULL
        ) STRICT;`,
    },
  ],
};
