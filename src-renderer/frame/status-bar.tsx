import {
  Cloud,
  CloudOff,
  HardDrive,
  KeyRound,
  type LucideIcon,
  Network,
  Nfc,
  Printer,
  RefreshCw,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { standingOf } from '../registers/wording.ts';
import { ShiftStatus } from '../shifts/shift-status.tsx';
import { Shortcuts } from '../shortcuts/shortcuts.tsx';
import { Who } from '../staff/who.tsx';
import { FailedPrintoutsButton } from '../printing/failures.tsx';
import { PRINTER_STATES } from '../printing/settings.tsx';
import type { OutputOf } from '../station/client.ts';
import { counted } from '../station/format.ts';
import { stationLost, useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { type Tone, hrefOf, useStore } from '../ui/index.ts';

interface Status {
  readonly icon: LucideIcon;
  readonly tone: Tone;
  readonly text: string;
}

const STRIPE: Readonly<Record<OutputOf<'status.get'>['stripe'], Status>> = {
  online: { icon: Cloud, tone: 'good', text: 'Online' },
  offline: { icon: CloudOff, tone: 'warning', text: 'Offline: everything but cards works' },
  no_key: {
    icon: KeyRound,
    tone: 'warning',
    text: 'Offline, no Stripe key: everything but cards works',
  },
  key_refused: {
    icon: KeyRound,
    tone: 'bad',
    text: 'Offline, key refused: everything but cards works',
  },
};

function StatusItem({ icon: Icon, tone, text }: Status): ReactNode {
  return (
    <span className="status-item" data-tone={tone}>
      <Icon aria-hidden />
      {text}
    </span>
  );
}

function StationStatus(): ReactNode {
  const status = useStation('status.get').data;
  const hub = useStation('hub.summary').data;
  if (!status) return null;
  const standing = hub && standingOf(hub);
  const { stripe, waiting, disk } = status;
  const queue = waiting === 0 ? 'Nothing waiting' : `${counted(waiting, 'task')} waiting`;
  return (
    <>
      <StatusItem {...STRIPE[stripe]} />
      {/* "Nothing waiting" would contradict changes that wait for the hub. */}
      {(waiting > 0 || !standing) && <StatusItem icon={RefreshCw} tone="neutral" text={queue} />}
      {standing && (
        <a href={hrefOf('settings/registers')}>
          <StatusItem
            icon={Network}
            {...standing}
            tone={standing.tone === 'good' ? 'neutral' : standing.tone}
          />
        </a>
      )}
      {disk === 'low' && <StatusItem icon={HardDrive} tone="warning" text="Disk nearly full" />}
      {disk === 'full' && <StatusItem icon={HardDrive} tone="bad" text="Disk full: sales paused" />}
    </>
  );
}

function ReaderStatus(): ReactNode {
  const reader = useStation('readers.current').data;
  const stripe = useStation('status.get').data?.stripe;
  // Without Stripe no reader works, and the bar has already said so.
  if (!reader || stripe !== 'online') return null;
  const text = {
    none: 'No reader',
    connecting: `${reader.label} connecting`,
    ready: `${reader.label} ready`,
    down: `${reader.label} not connected`,
  }[reader.state];
  return (
    <StatusItem icon={Nfc} tone={reader.state === 'down' ? 'warning' : 'neutral'} text={text} />
  );
}

function PrinterStatus(): ReactNode {
  const printing = useStation('printing.get').data;
  if (!printing || printing.state === 'none') return null;
  const [tone, text] = PRINTER_STATES[printing.state];
  return (
    <>
      <StatusItem icon={Printer} tone={tone === 'good' ? 'neutral' : tone} text={text} />
      {printing.failed.length > 0 && <FailedPrintoutsButton count={printing.failed.length} />}
    </>
  );
}

export function StatusBar(): ReactNode {
  const { shop, register } = useShop();
  const isLost = useStore(stationLost);
  return (
    <footer className="status-bar">
      <div className="status-items" aria-live="polite">
        {isLost ? (
          <StatusItem icon={CloudOff} tone="bad" text="Station not answering" />
        ) : (
          <>
            <StationStatus />
            <ReaderStatus />
            <PrinterStatus />
          </>
        )}
      </div>
      <p className="status-register">
        <span className="clipped">
          <span className="status-shop">{shop.name} · </span>Register {register}
        </span>
        <ShiftStatus />
      </p>
      <div className="status-buttons">
        <Shortcuts />
        <Who />
      </div>
    </footer>
  );
}
