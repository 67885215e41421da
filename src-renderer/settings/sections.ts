import type { ComponentType } from 'react';
import { BillingSettings } from '../billing/settings.tsx';
import { BookingSettings } from '../booking/settings.tsx';
import { Audit } from '../staff/audit.tsx';
import type { Permission } from '../staff/session.ts';
import { StaffSettings } from '../staff/staff-settings.tsx';
import { EmailSettings } from '../email/settings.tsx';
import { ExportSettings } from '../export/settings.tsx';
import { ImportSettings } from '../import/settings.tsx';
import { InvoiceSettings } from '../invoices/settings.tsx';
import { PayeeSettings } from '../payees/settings.tsx';
import { LinkSettings } from '../links/settings.tsx';
import { PrinterSettings } from '../printing/settings.tsx';
import { RegisterSettings } from '../registers/settings.tsx';
import { SavedCardSettings } from '../saved-cards/settings.tsx';
import { WaiverSettings } from '../waivers/settings.tsx';
import { BackupSettings } from './backups.tsx';
import { CounterRules } from './counter-rules.tsx';
import { DisplaySettings } from './display.tsx';
import { ReaderSettings } from './readers.tsx';
import { ScannerSettings } from './scanner.tsx';
import { ShopSettings } from './shop.tsx';
import { Shops } from './shops.tsx';
import { StripeSettings } from './stripe.tsx';
import { TaxSettings } from './taxes.tsx';

export const GROUPS = {
  business: 'The business',
  money: 'Taking money',
  devices: 'Devices and mail',
  records: 'Records',
} as const;

export interface SettingsSection {
  readonly group: keyof typeof GROUPS;
  readonly path: string;
  readonly label: string;
  /** One or more `Section` cards. */
  readonly View: ComponentType;
  /** Who sees it. Owners alone, unless this says otherwise. */
  readonly needs?: Permission;
}

export const SECTIONS: readonly [SettingsSection, ...SettingsSection[]] = [
  { group: 'business', path: 'shop', label: 'Shop', View: ShopSettings },
  { group: 'business', path: 'taxes', label: 'Taxes', View: TaxSettings },
  { group: 'business', path: 'checkout', label: 'Checkout', View: CounterRules },
  { group: 'business', path: 'staff', label: 'Staff', View: StaffSettings, needs: 'view' },
  { group: 'business', path: 'waivers', label: 'Waivers', View: WaiverSettings },
  { group: 'money', path: 'stripe', label: 'Stripe', View: StripeSettings },
  { group: 'money', path: 'links', label: 'Payment links', View: LinkSettings },
  { group: 'money', path: 'saved-cards', label: 'Saved cards', View: SavedCardSettings },
  { group: 'money', path: 'invoices', label: 'Invoices', View: InvoiceSettings },
  { group: 'money', path: 'renewals', label: 'Renewals', View: BillingSettings },
  { group: 'money', path: 'payees', label: 'Payees', View: PayeeSettings, needs: 'view_reports' },
  { group: 'money', path: 'booking', label: 'Booking system', View: BookingSettings },
  {
    group: 'devices',
    path: 'registers',
    label: 'Registers',
    View: RegisterSettings,
    needs: 'view',
  },
  { group: 'devices', path: 'readers', label: 'Readers', View: ReaderSettings, needs: 'view' },
  { group: 'devices', path: 'printer', label: 'Printer', View: PrinterSettings },
  { group: 'devices', path: 'scanner', label: 'Scanner', View: ScannerSettings, needs: 'view' },
  {
    group: 'devices',
    path: 'display',
    label: 'Customer display',
    View: DisplaySettings,
    needs: 'sell',
  },
  { group: 'devices', path: 'email', label: 'Email', View: EmailSettings },
  { group: 'records', path: 'import', label: 'Import', View: ImportSettings, needs: 'edit_items' },
  {
    group: 'records',
    path: 'export',
    label: 'Export',
    View: ExportSettings,
    needs: 'view_reports',
  },
  { group: 'records', path: 'backups', label: 'Backups', View: BackupSettings, needs: 'resolve' },
  { group: 'records', path: 'audit', label: 'Audit', View: Audit, needs: 'view_reports' },
  { group: 'records', path: 'shops', label: 'Switch shop', View: Shops },
];
