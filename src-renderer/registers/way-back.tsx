import { type ReactNode, useState } from 'react';
import { useMay } from '../staff/session.ts';
import { call } from '../station/client.ts';
import { ConfirmButton, DialogButton, Form, Notice, Row, Section } from '../ui/index.ts';
import { AddressField } from './address-form.tsx';

const PAUSE = 'Holdfast reopens when it is done, which can take a few minutes in a large shop.';

function NewRegisterForm({ register }: { register: string }): ReactNode {
  const [address, setAddress] = useState('');
  return (
    <Form
      submit="Become a new register"
      action={() => call('host.rejoin', { as: 'new', address: address.trim() || undefined })}
    >
      <p>
        The other computer stays register {register}. This one takes the next free letter, and sends
        the sales that it has made. {PAUSE}
      </p>
      <AddressField
        label="New register’s address"
        hint="Make one with Add a register, on a register that is syncing. Leave this empty if this computer has the database owner’s address."
        value={address}
        onChange={setAddress}
      />
    </Form>
  );
}

/** For a register that was cloned, or restored onto another computer. */
export function WayBack({ register }: { register: string }): ReactNode {
  const mayChange = useMay()('change_settings');
  return (
    <Section
      title={`There are two copies of register ${register}`}
      about="This happens when a shop’s folder is copied to another computer, or a backup is put back. Only one of them can sync."
    >
      <Notice>
        Selling goes on, and no sale is lost whichever is chosen.
        {!mayChange && ' Ask an owner to sign in and choose.'}
      </Notice>
      <h3>Is the other copy still in use?</h3>
      <ul>
        <Row
          title="Yes, or I am not sure"
          detail="This computer becomes a new register, with a letter of its own."
        >
          {mayChange && (
            <DialogButton
              title="Make this a new register"
              dialog={<NewRegisterForm register={register} />}
            >
              Make this a new register
            </DialogButton>
          )}
        </Row>
        <Row
          title="No, it is gone"
          detail={`This computer replaces it, and stays register ${register}.`}
        >
          {mayChange && (
            <ConfirmButton
              question={`Carry on as register ${register}?`}
              consequence={`The sales of both copies are kept. If the other is ever switched on again, it cannot sync until it is made a new register. ${PAUSE}`}
              confirm="Replace the other copy"
              action={() => call('host.rejoin', { as: 'same' })}
            >
              Carry on as register {register}
            </ConfirmButton>
          )}
        </Row>
      </ul>
    </Section>
  );
}
