import { z } from 'zod';
import { recordId } from '../../base/text.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { registerInput } from '../registers/index.ts';
import { rangeInput } from '../reports/index.ts';
import { Downloads } from './downloads.ts';
import type { Table } from './table.ts';
import { EXPORTS, TABLES } from './tables.ts';

export { type ExportOptions, csvOf } from './csv.ts';
export { EXPORTS, type ExportKind } from './tables.ts';

export const exportsFeature = defineFeature({
  start(context: Context) {
    const downloads = new Downloads(context);
    return {
      handlers: {
        'exports.kinds': handler('view_reports', {}, () =>
          EXPORTS.map((kind) => {
            const { title, about, hasPeriod, hasRegister = false }: Table = TABLES[kind];
            return { kind, title, about, hasPeriod, hasRegister };
          }),
        ),
        'exports.open': handler(
          'view_reports',
          { kind: z.enum(EXPORTS), range: rangeInput.optional(), register: registerInput },
          ({ kind, ...options }) => downloads.open(kind, options),
        ),
        /** The next part of the file. Reading the last part closes it. */
        'exports.read': handler('view_reports', { id: recordId }, ({ id }) => downloads.read(id)),
      },
    };
  },
});
