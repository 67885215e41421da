import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMay } from '../staff/session.ts';
import { call } from '../station/client.ts';
import { counted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  Badge,
  ConfirmButton,
  DialogButton,
  Loaded,
  Notice,
  Row,
  Section,
  tell,
} from '../ui/index.ts';
import { AddressForm } from './address-form.tsx';
import { CatchingUp } from './catching-up.tsx';
import { OfflineLimits } from './offline-limits.tsx';
import { RegisterList } from './register-list.tsx';
import { WayBack } from './way-back.tsx';
import { type HubStatus, standingOf } from './wording.ts';

type Address = NonNullable<HubStatus['address']>;

const PROTECTION: Readonly<Record<Address['protection'], { words: string; risk?: string }>> = {
  verified: { words: 'Encrypted, with a verified certificate' },
  local: { words: 'On this computer' },
  unverified: {
    words: 'Encrypted, but not verified',
    risk: 'The hub’s certificate is not checked, so another computer could pose as the hub and read the shop’s records. To check it, enter the address without sslmode=no-verify.',
  },
  none: {
    words: 'Not encrypted',
    risk: 'TLS is off, so anyone on the network can read sales and customers’ details. Turn TLS on at the hub, then enter the address without sslmode=disable.',
  },
};

const SELLING_GOES_ON = 'Selling goes on, and sales wait here until they can be sent.';

function Alone(): ReactNode {
  return (
    <Section title="Registers" about="This register works alone, and needs no server.">
      <p>
        To sell from several computers, give them a <strong>hub</strong>: an empty database on
        PostgreSQL 15 or later, in the back room or hosted. They then share items, stock, customers,
        staff and sales. Each keeps selling when the hub is out of reach, and catches up later.
      </p>
      {useMay()('change_settings') ? (
        <AddressForm submit="Share this shop" done="This shop now has a hub">
          <p>
            Enter the address of the database’s owner. Holdfast prepares the database and copies
            this shop to it. Stripe keys stay on this computer.
          </p>
        </AddressForm>
      ) : (
        <Notice>An owner can set this up.</Notice>
      )}
    </Section>
  );
}

function HubRow({ address }: { address: Address }): ReactNode {
  const { words, risk } = PROTECTION[address.protection];
  const mayChange = useMay()('change_settings');
  return (
    <>
      <ul>
        <Row title={`Hub at ${address.label}`} detail={words}>
          {mayChange && (
            <>
              <DialogButton
                title="Change the hub’s address"
                dialog={
                  <AddressForm submit="Check and save" done="The hub accepted the address">
                    <p>If the new address does not work, the present one is kept.</p>
                  </AddressForm>
                }
              >
                Change address
              </DialogButton>
              <ConfirmButton
                question="Disconnect from the hub?"
                consequence="This register forgets the address and stops syncing. It keeps its letter and goes on selling, and its sales wait here until an address is entered again."
                confirm="Disconnect this register"
                action={() => call('hub.disconnect')}
              >
                Disconnect
              </ConfirmButton>
            </>
          )}
        </Row>
      </ul>
      {risk && <Notice tone="warning">{risk}</Notice>}
    </>
  );
}

async function syncNow(): Promise<void> {
  try {
    const { sent, received } = await call('hub.sync');
    tell(`Synced: ${counted(sent, 'change')} sent, ${received} received`);
  } catch {
    // The reason is in the status, where it stays for as long as it holds.
    tell('Still not syncing', 'bad');
  }
}

function ThisRegister({ status }: { status: HubStatus }): ReactNode {
  const { state, register, address, problem, progress, syncedAt, lacking, parked } = status;
  const { moment } = useShop();
  const mayChange = useMay()('change_settings');
  const standing = standingOf(status);
  const actions = (
    <>
      {standing && <Badge tone={standing.tone}>{standing.text}</Badge>}
      {address && state !== 'copied' && (
        <ActionButton icon={RefreshCw} action={syncNow}>
          Sync now
        </ActionButton>
      )}
    </>
  );
  return (
    <Section
      title={`This is register ${register}`}
      about={syncedAt === null ? 'Not synced yet.' : `Last synced ${moment(syncedAt)}.`}
      actions={actions}
    >
      {state === 'catching_up' && <CatchingUp progress={progress} />}
      {state === 'cut_off' && (
        <Notice tone="warning">
          {problem?.message} {SELLING_GOES_ON}
        </Notice>
      )}
      {state === 'needs_address' && (
        <Notice tone="warning">
          It does not have the hub’s address. Selling goes on, and everything is sent once an owner
          enters it.
        </Notice>
      )}
      {lacking > 0 && (
        <Notice tone="warning">
          The hub has lost {counted(lacking, 'change')} made at other registers. Switch those on, or
          sync any register with the owner’s address.
        </Notice>
      )}
      {parked > 0 && (
        <Notice tone="warning">
          Update Holdfast here: it is keeping {counted(parked, 'change')} from a newer version.
        </Notice>
      )}
      {address ? <HubRow address={address} /> : mayChange && <AddressForm submit="Connect" />}
    </Section>
  );
}

export function RegisterSettings(): ReactNode {
  const mayChange = useMay()('change_settings');
  return (
    <Loaded query={useStation('hub.status')}>
      {(status) =>
        status.state === 'alone' ? (
          <Alone />
        ) : (
          <>
            {status.state === 'copied' && <WayBack register={status.register} />}
            <ThisRegister status={status} />
            {status.registers.length > 0 && <RegisterList status={status} />}
            {mayChange && <OfflineLimits />}
          </>
        )
      }
    </Loaded>
  );
}
