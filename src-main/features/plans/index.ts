import { formatMoney } from '../../pricing/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { requireShop } from '../shop/index.ts';
import { planInput, savePlan } from './edits.ts';
import { storage } from './events.ts';
import { everyPlan } from './queries.ts';
import { termsText } from './terms.ts';

export { planInput, savePlan, setTerms } from './edits.ts';
export { everyPlan, planOnSale, requirePlan, termsOf } from './queries.ts';
export {
  type Interval,
  type PlanKind,
  type SoldPlan,
  type Span,
  interval,
  soldPlan,
} from './terms.ts';

export const plansFeature = defineFeature({
  storage,
  start(context: Context) {
    const { db, ledger } = context;
    context.onChanged('catalog', () => context.changed('plans'));
    return {
      handlers: {
        'plans.list': handler('view', {}, () =>
          everyPlan(db).map((plan) => ({
            ...plan,
            summary: termsText(plan.terms, (amount) => formatMoney(amount, requireShop(db))),
          })),
        ),
        'plans.save': handler('edit_items', planInput.shape, (plan) =>
          ledger.write((tx) => savePlan(tx, plan)),
        ),
      },
    };
  },
});
