import { accountFeature } from '../features/account/index.ts';
import { attentionFeature } from '../features/attention/index.ts';
import { auditFeature } from '../features/audit/index.ts';
import { backupsFeature } from '../features/backups/index.ts';
import { billingFeature } from '../features/billing/index.ts';
import { bookingFeature } from '../features/booking/index.ts';
import { catalogFeature } from '../features/catalog/index.ts';
import { conflictsFeature } from '../features/conflicts/index.ts';
import { customersFeature } from '../features/customers/index.ts';
import { depositsFeature } from '../features/deposits/index.ts';
import { displayFeature } from '../features/display/index.ts';
import { emailFeature } from '../features/email/index.ts';
import { frontDeskFeature } from '../features/front-desk/index.ts';
import { exportsFeature } from '../features/exports/index.ts';
import { giftCardsFeature } from '../features/gift-cards/index.ts';
import { hubFeature } from '../features/hub/index.ts';
import { importFeature } from '../features/import/index.ts';
import { invoicesFeature } from '../features/invoices/index.ts';
import { linksFeature } from '../features/links/index.ts';
import { membershipsFeature } from '../features/memberships/index.ts';
import { memberDetailsFeature } from '../features/member-details/index.ts';
import { memberReportsFeature } from '../features/member-reports/index.ts';
import { ordersFeature } from '../features/orders/index.ts';
import { payeesFeature } from '../features/payees/index.ts';
import { paymentsFeature } from '../features/payments/index.ts';
import { plansFeature } from '../features/plans/index.ts';
import { printingFeature } from '../features/printing/index.ts';
import { readersFeature } from '../features/readers/index.ts';
import { registersFeature } from '../features/registers/index.ts';
import { reportsFeature } from '../features/reports/index.ts';
import { receiptsFeature } from '../features/receipts/index.ts';
import { returnsFeature } from '../features/returns/index.ts';
import { salesFeature } from '../features/sales/index.ts';
import { savedCardsFeature } from '../features/saved-cards/index.ts';
import { scanningFeature } from '../features/scanning/index.ts';
import { shiftsFeature } from '../features/shifts/index.ts';
import { shopFeature } from '../features/shop/index.ts';
import { staffFeature } from '../features/staff/index.ts';
import { statusFeature } from '../features/status/index.ts';
import { stockFeature } from '../features/stock/index.ts';
import { stripeFeedFeature } from '../features/stripe-feed/index.ts';
import { stripeMoneyFeature } from '../features/stripe-money/index.ts';
import { waiversFeature } from '../features/waivers/index.ts';
import { tagsFeature } from '../features/tags/index.ts';
import { joinStorage } from '../ledger/index.ts';
import { featureList } from './feature-list.ts';

export const features = featureList()
  .with(attentionFeature)
  .with(registersFeature)
  .with(shopFeature)
  .with(staffFeature)
  .with(hubFeature)
  .with(accountFeature)
  .with(statusFeature)
  .with(backupsFeature)
  .with(printingFeature)
  .with(catalogFeature)
  .with(plansFeature)
  .with(conflictsFeature)
  .with(salesFeature)
  .with(customersFeature)
  .with(memberDetailsFeature)
  .with(waiversFeature)
  .with(readersFeature)
  .with(paymentsFeature)
  .with(stripeFeedFeature)
  .with(bookingFeature)
  .with(depositsFeature)
  .with(giftCardsFeature)
  .with(returnsFeature)
  .with(payeesFeature)
  .with(invoicesFeature)
  .with(linksFeature)
  .with(savedCardsFeature)
  .with(membershipsFeature)
  .with(billingFeature)
  .with(stockFeature)
  .with(tagsFeature)
  .with(importFeature)
  .with(scanningFeature)
  .with(frontDeskFeature)
  .with(displayFeature)
  .with(ordersFeature)
  .with(reportsFeature)
  .with(memberReportsFeature)
  .with(stripeMoneyFeature)
  .with(shiftsFeature)
  .with(auditFeature)
  .with(exportsFeature)
  .with(receiptsFeature)
  .with(emailFeature);

export const schema = joinStorage(features.all.flatMap((feature) => feature.storage ?? []));

type Started = Awaited<ReturnType<typeof features.start>>;
export type StationHandlers = Started['handlers'];
export type StationContext = Started['context'];
