import { type ReactNode, useState } from 'react';
import { SECRET_STORAGE } from '../settings/secret-storage.ts';
import { call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { Check, Form, TextField, type TextFieldProps } from '../ui/index.ts';

/** An address holds a password, so it is typed unseen. It is also long, so it can be checked. */
export function AddressField(props: TextFieldProps): ReactNode {
  const [isShown, setShown] = useState(false);
  return (
    <div>
      <TextField
        type={isShown ? 'text' : 'password'}
        placeholder="postgres://user:password@host:5432/database"
        {...props}
      />
      <Check label="Show what I type" value={isShown} onChange={setShown} />
    </div>
  );
}

/** Founds or joins a hub, or changes its address. */
export function AddressForm(props: {
  submit: string;
  done?: string;
  autoFocus?: boolean;
  children?: ReactNode;
}): ReactNode {
  const { submit, done, autoFocus, children } = props;
  const [address, setAddress] = useState('');
  const protection = useStation('account.get').data?.protection;
  // What practice reports is about its own pretended keys.
  const isPractice = useStation('shop.get').data?.shop?.mode === 'practice';
  const storage = protection && !isPractice ? SECRET_STORAGE[protection]('HOLDFAST_HUB_URL') : '';

  async function connect(): Promise<void> {
    await call('hub.connect', { address });
    setAddress('');
  }

  return (
    <Form submit={submit} done={done} action={connect}>
      {children}
      <AddressField
        autoFocus={autoFocus}
        label="Hub address"
        hint={`It holds a password, so once saved it is never shown again. ${storage}`}
        value={address}
        onChange={setAddress}
      />
    </Form>
  );
}
