import { Plus, Users } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { call } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import {
  Badge,
  ConfirmButton,
  DialogButton,
  Empty,
  Form,
  Loaded,
  Notice,
  Row,
  Section,
  Select,
  TextField,
  useFields,
} from '../ui/index.ts';
import { NewPinFields, confirmedPin } from './new-pin.tsx';
import { PinField } from './pin-pad.tsx';
import { codeOnShow } from './recovery.tsx';
import { type Person, ROLE_WORDS, useMay } from './session.ts';

const ROLES = (['cashier', 'manager', 'owner'] as const).map(
  (role) => [role, ROLE_WORDS[role]] as const,
);
const ROLE_HINTS: Readonly<Record<Person['role'], string>> = {
  cashier: 'Sells and runs a shift. Refunds, large discounts and no-sales need a manager’s PIN.',
  manager: 'Also refunds and approves, edits items and stock, and reads reports and the audit.',
  owner: 'Everything, including settings and staff.',
};

function PersonForm({ person, isFirst }: { person?: Person; isFirst?: boolean }): ReactNode {
  const { values, bind } = useFields({
    name: person?.name ?? '',
    role: person?.role ?? (isFirst ? 'owner' : 'cashier'),
    pin: '',
    again: '',
  });

  async function save(): Promise<void> {
    const { name, role } = values;
    const pin = confirmedPin(values);
    if (person) await call('staff.edit', { staffId: person.id, name, role, pin: pin || undefined });
    else codeOnShow.set((await call('staff.add', { name, role, pin })).recoveryCode);
  }

  return (
    <Form submit="Save" action={save}>
      <TextField label="Name" {...bind('name')} />
      {!isFirst && (
        <Select label="Role" options={ROLES} hint={ROLE_HINTS[values.role]} {...bind('role')} />
      )}
      <NewPinFields
        pin={bind('pin')}
        again={bind('again')}
        hint={person && 'Empty keeps the present one.'}
      />
    </Form>
  );
}

function PersonRow({ person, isMe }: { person: Person; isMe: boolean }): ReactNode {
  const { id: staffId, name, role, active } = person;
  if (!active) {
    return (
      <Row title={name} detail={ROLE_WORDS[role]}>
        <Badge>Removed</Badge>
        <ConfirmButton
          question={`Erase ${name}’s name?`}
          consequence="Reports and the audit will say “Former staff” instead. This cannot be undone."
          confirm="Erase the name"
          action={() => call('staff.erase', { staffId })}
        >
          Erase name
        </ConfirmButton>
      </Row>
    );
  }
  return (
    <Row title={name} detail={dotted(ROLE_WORDS[role], isMe && 'Signed in')}>
      <DialogButton title={`Edit ${name}`} dialog={<PersonForm person={person} />}>
        Edit
      </DialogButton>
      <ConfirmButton
        question={`Remove ${name}?`}
        consequence="Their PIN stops working at once. What they did stays in reports and the audit."
        confirm="Remove from the staff"
        action={() => call('staff.remove', { staffId })}
      >
        Remove
      </ConfirmButton>
    </Row>
  );
}

function IdleLock({ minutes }: { minutes: number }): ReactNode {
  const [typed, setTyped] = useState(String(minutes));
  // An empty field is not zero, which would turn the lock off.
  const save = (): Promise<void> =>
    call('staff.setIdleLock', { minutes: /^\d+$/.test(typed.trim()) ? Number(typed) : -1 });
  return (
    <Section
      title="Idle lock"
      about="The sale on the counter is kept, and a card payment carries on."
    >
      <Form submit="Save idle lock" done="Idle lock saved" action={save}>
        <TextField
          label="Minutes without a key, tap or scan"
          hint="0 never locks."
          inputMode="numeric"
          value={typed}
          onChange={setTyped}
        />
      </Form>
    </Section>
  );
}

function RecoveryCode({ isSet }: { isSet: boolean }): ReactNode {
  const make = (
    <ConfirmButton
      question="Make a new recovery code?"
      consequence="Any earlier code stops working. Have a pen ready: the new one is shown once."
      confirm="Make the code"
      action={async () => codeOnShow.set((await call('staff.newRecoveryCode')).recoveryCode)}
    >
      New code
    </ConfirmButton>
  );
  return (
    <Section
      title="Recovery code"
      about="The way back in for an owner who forgets their PIN."
      actions={make}
    >
      {!isSet && (
        <Notice tone="warning">
          The shop has no recovery code. It is cancelled whenever someone stops being an owner.
        </Notice>
      )}
    </Section>
  );
}

function Team({ me }: { me: Person | null }): ReactNode {
  const isFirst = me === null;
  const label = isFirst ? 'Add the owner' : 'Add a person';
  const add = (
    <DialogButton icon={Plus} title={label} dialog={<PersonForm isFirst={isFirst} />}>
      {label}
    </DialogButton>
  );
  return (
    <Loaded query={useStation('staff.list')}>
      {({ people, idleMinutes, hasRecoveryCode }) => (
        <>
          <Section
            title="Staff"
            about="Each person signs in with a PIN of their own."
            actions={add}
          >
            {isFirst ? (
              <Empty icon={Users} title="No staff yet">
                Anyone at this register can do everything. Add yourself as the owner to turn PINs
                on.
              </Empty>
            ) : (
              <ul>
                {people
                  .toSorted((a, b) => Number(b.active) - Number(a.active))
                  .map((person) => (
                    <PersonRow key={person.id} person={person} isMe={person.id === me.id} />
                  ))}
              </ul>
            )}
          </Section>
          {!isFirst && <IdleLock minutes={idleMinutes} />}
          {!isFirst && <RecoveryCode isSet={hasRecoveryCode} />}
        </>
      )}
    </Loaded>
  );
}

function OwnPinForm(): ReactNode {
  const { values, bind } = useFields({ current: '', pin: '', again: '' });
  const change = (): Promise<void> =>
    call('staff.changePin', { current: values.current, pin: confirmedPin(values) });
  return (
    <Form submit="Change PIN" done="PIN changed" action={change}>
      <PinField label="Present PIN" {...bind('current')} />
      <NewPinFields pin={bind('pin')} again={bind('again')} />
    </Form>
  );
}

export function StaffSettings(): ReactNode {
  const me = useStation('staff.session').data?.person ?? null;
  const may = useMay();
  if (may('manage_staff')) return <Team me={me} />;
  const change = (
    <DialogButton title="Change your PIN" dialog={<OwnPinForm />}>
      Change your PIN
    </DialogButton>
  );
  return (
    me && (
      <Section
        title={me.name}
        about={`${ROLE_WORDS[me.role]}. Only an owner can change the staff.`}
        actions={change}
      />
    )
  );
}
