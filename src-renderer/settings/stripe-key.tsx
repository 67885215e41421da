import { type ReactNode, useState } from 'react';
import { type OutputOf, call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  Badge,
  Form,
  LinkButton,
  Loaded,
  Notice,
  Section,
  TextField,
  type Tone,
} from '../ui/index.ts';
import { KEY_PERMISSIONS } from './key-permissions.ts';

type Account = OutputOf<'account.get'>;

const STATES: Readonly<Record<Account['state'], readonly [Tone, string]>> = {
  online: ['good', 'Connected'],
  offline: ['warning', 'Stripe cannot be reached'],
  key_refused: ['bad', 'Stripe refuses the key'],
  no_key: ['neutral', 'No key yet'],
};

const STORAGE: Readonly<Record<Account['protection'], readonly [Tone, string]>> = {
  encrypted: [
    'neutral',
    'The key is encrypted by this computer’s keychain. It is never shown again, and never goes into logs or backups.',
  ],
  weak: [
    'warning',
    'This computer has no keychain, so the key is only scrambled. That is not encryption: anyone who can read its files can read the key.',
  ],
  session: [
    'warning',
    'The key is kept in memory and lasts until Holdfast exits. To have it at every start, set HOLDFAST_STRIPE_KEY.',
  ],
};

function KeyForm({ account }: { account: Account }): ReactNode {
  const { mode } = useShop().shop;
  const [key, setKey] = useState('');
  const [tone, storage] = STORAGE[account.protection];

  async function save(): Promise<void> {
    await call('account.setKey', { key });
    setKey('');
  }

  return (
    <>
      {account.needsOwnKey && (
        <Notice>
          Keys never travel between registers. Give this one its own, from the same Stripe account
          as the others.
        </Notice>
      )}
      {account.keyProblem && <Notice tone="bad">{account.keyProblem}</Notice>}
      <h3>Make a restricted key in Stripe’s dashboard, under API keys, with these permissions</h3>
      <table className="permissions">
        <thead>
          <tr>
            <th scope="col">For</th>
            <th scope="col">Write</th>
            <th scope="col">Read</th>
          </tr>
        </thead>
        <tbody>
          {KEY_PERMISSIONS.map(({ use, write, read }) => (
            <tr key={use}>
              <th scope="row">{use}</th>
              <td>{write}</td>
              <td>{read}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <Notice tone={tone}>{storage}</Notice>
      <Form
        submit={account.state === 'no_key' ? 'Check and save the key' : 'Check and replace the key'}
        done="Stripe accepted the key"
        action={save}
      >
        <TextField
          label="Stripe key"
          type="password"
          placeholder={`rk_${mode}_…`}
          value={key}
          onChange={setKey}
        />
      </Form>
    </>
  );
}

export function StripeKey(): ReactNode {
  const { mode } = useShop().shop;
  const query = useStation('account.get');
  const state = query.data && STATES[query.data.state];
  return (
    <Section
      title="Stripe account"
      about={`Card payments go to ${query.data?.name || 'your own Stripe account'}.`}
      actions={state && <Badge tone={state[0]}>{state[1]}</Badge>}
    >
      {mode === 'practice' ? (
        <Notice action={<LinkButton to="settings/shops">Switch shop</LinkButton>}>
          The practice shop talks to a stand-in for Stripe on this computer, and needs no key.
        </Notice>
      ) : (
        <Loaded query={query}>{(account) => <KeyForm account={account} />}</Loaded>
      )}
    </Section>
  );
}
