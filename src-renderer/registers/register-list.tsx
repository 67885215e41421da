import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useMay } from '../staff/session.ts';
import { type OutputOf, call } from '../station/client.ts';
import { counted, dotted } from '../station/format.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  Badge,
  Button,
  ConfirmButton,
  CopyField,
  Dialog,
  Notice,
  Row,
  Section,
} from '../ui/index.ts';
import type { HubStatus } from './wording.ts';

type Register = HubStatus['registers'][number];
type Admission = OutputOf<'hub.addRegister'> & { readonly hasJoined: boolean };

function NewAddress(props: {
  admission: Admission;
  isHubHere: boolean;
  onClose: () => void;
}): ReactNode {
  const { admission, isHubHere, onClose } = props;
  const { letter, address, hasJoined } = admission;
  const { mode } = useShop().shop;
  const howToJoin =
    mode === 'practice'
      ? 'On the new computer, put this address in HOLDFAST_HUB_URL and start Holdfast with --practice on a new folder.'
      : `On the new computer, set up the ${mode} shop, choose “Join a shop that is already running”, and enter this address.`;
  return (
    <Dialog wide title={`Register ${letter}’s address`} onClose={onClose}>
      <p>
        {hasJoined
          ? `On register ${letter}, open Settings, then Registers, and enter this address.`
          : howToJoin}
      </p>
      <CopyField wraps label="Address" value={address} />
      {isHubHere && (
        <Notice>
          The hub is on this computer. For another to find it, replace the host after the @ with
          this computer’s name on the network.
        </Notice>
      )}
      <Notice tone="warning">
        This is shown only once. It holds a password that can read the whole shop, so pass it on
        privately. If it is lost, make a new one.
      </Notice>
      <div className="form-buttons">
        <Button look="primary" onPress={onClose}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}

function AccessButtons({
  register,
  admit,
}: {
  register: Register;
  admit: () => unknown;
}): ReactNode {
  const { letter, hasOwnRole, isRetired } = register;
  if (isRetired) {
    return (
      <ConfirmButton
        question={`Let register ${letter} back in?`}
        consequence="It gets a new address. Once that is entered there, it sends what it has sold meanwhile."
        confirm="Let it back in"
        action={admit}
      >
        Let back in
      </ConfirmButton>
    );
  }
  const ownersPassword = hasOwnRole
    ? ''
    : ' It uses the owner’s address, so change that password in PostgreSQL too.';
  return (
    <>
      <ConfirmButton
        question={`Give register ${letter} a new address?`}
        consequence={
          hasOwnRole
            ? 'Its present address stops working. It goes on selling, but cannot reconnect until the new one is entered there.'
            : 'It uses the owner’s address now. One of its own can only read the shop and add its own records, and can be revoked.'
        }
        confirm="Make a new address"
        action={admit}
      >
        New address
      </ConfirmButton>
      <ConfirmButton
        question={`Revoke register ${letter}?`}
        consequence={`It stops syncing at once. What it has sent stays in the shop; anything still waiting there arrives only if you let it back in. The records on that computer are not erased.${ownersPassword}`}
        confirm={`Revoke register ${letter}`}
        action={() => call('hub.revoke', { letter })}
      >
        Revoke
      </ConfirmButton>
    </>
  );
}

function RegisterRow(props: {
  register: Register;
  status: HubStatus;
  children: ReactNode;
}): ReactNode {
  const { register, status, children } = props;
  const { letter, hasJoined, isRetired, syncedAt, behind } = register;
  const { moment } = useShop();
  const title = `Register ${letter}`;
  const synced =
    syncedAt === null
      ? hasJoined
        ? 'Has not caught up yet'
        : 'Has not joined yet'
      : `Last synced ${moment(syncedAt)}`;
  if (letter === status.register) {
    const toSend = status.waiting > 0 && `${counted(status.waiting, 'change')} waiting to be sent`;
    return (
      <Row title={title} detail={dotted(synced, toSend)}>
        <Badge tone="good">This register</Badge>
      </Row>
    );
  }
  const isOwed = syncedAt !== null && !isRetired && behind > 0;
  return (
    <Row
      title={title}
      detail={dotted(synced, isOwed && `${counted(behind, 'change')} waiting for it`)}
    >
      {isRetired && <Badge tone="bad">Revoked</Badge>}
      {children}
    </Row>
  );
}

export function RegisterList({ status }: { status: HubStatus }): ReactNode {
  const [admission, setAdmission] = useState<Admission | null>(null);
  const mayChange = useMay()('change_settings');
  const isInTouch = status.state === 'in_step' || status.state === 'catching_up';
  const mayAdminister = mayChange && isInTouch && status.isOwner;

  async function admit(register?: Register): Promise<void> {
    const admitted = await call('hub.addRegister', { letter: register?.letter });
    setAdmission({ ...admitted, hasJoined: register?.hasJoined ?? false });
  }

  const add = mayAdminister && (
    <ActionButton look="primary" icon={Plus} action={admit}>
      Add a register
    </ActionButton>
  );
  const about = isInTouch
    ? 'Each has its own shifts, reader, printer and Stripe key.'
    : 'As they stood when this register last synced.';
  return (
    <Section title="The shop’s registers" about={about} actions={add}>
      <ul>
        {status.registers.map((register) => (
          <RegisterRow key={register.letter} register={register} status={status}>
            {mayAdminister && <AccessButtons register={register} admit={() => admit(register)} />}
          </RegisterRow>
        ))}
      </ul>
      {mayChange && isInTouch && !status.isOwner && (
        <small>To add or revoke a register, use one that has the database owner’s address.</small>
      )}
      {admission && (
        <NewAddress
          admission={admission}
          isHubHere={status.address?.protection === 'local'}
          onClose={() => setAdmission(null)}
        />
      )}
    </Section>
  );
}
