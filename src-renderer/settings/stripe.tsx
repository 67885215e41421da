import type { ReactNode } from 'react';
import { call } from '../station/client.ts';
import { counted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  DialogButton,
  Form,
  LinkButton,
  Loaded,
  Notice,
  Section,
  TextField,
  useFields,
} from '../ui/index.ts';
import { ConnectedAccount } from './connected-account.tsx';
import { StripeKey } from './stripe-key.tsx';

function Reconciliation(): ReactNode {
  const { moment } = useShop();
  const query = useStation('reconciliation.get');
  return (
    <Section
      title="Reconciliation"
      about="Every day, the ledger’s card payments are compared with Stripe’s, both ways."
      actions={<ActionButton action={() => call('reconciliation.run')}>Check now</ActionButton>}
    >
      <Loaded query={query}>
        {({ isRunning, last }) => {
          if (isRunning) return <Notice>Comparing…</Notice>;
          if (!last) return <Notice>Not checked yet.</Notice>;
          const compared = `${counted(last.compared, 'payment')} compared on ${moment(last.at)}`;
          if (last.differences === 0)
            return <Notice tone="good">{compared}: no differences.</Notice>;
          return (
            <Notice tone="warning" action={<LinkButton to="attention">See them</LinkButton>}>
              {compared}: {counted(last.differences, 'difference')}.
            </Notice>
          );
        }}
      </Loaded>
    </Section>
  );
}

function WebhookForm({
  url,
  events,
}: {
  url: string | null;
  events: readonly string[];
}): ReactNode {
  const { values, bind } = useFields({ port: url ? new URL(url).port : '', secret: '' });
  const turnOn = (): Promise<void> =>
    call('webhook.turnOn', { port: Number(values.port), secret: values.secret });
  return (
    <Form submit="Start listening" action={turnOn}>
      <TextField label="Signing secret" type="password" placeholder="whsec_…" {...bind('secret')} />
      <TextField
        label="Port"
        inputMode="numeric"
        hint="Left empty, a free one is picked and kept."
        {...bind('port')}
      />
      <small>
        Have Stripe send these events: <code>{events.join(', ')}</code>
      </small>
    </Form>
  );
}

function Webhook(): ReactNode {
  const query = useStation('webhook.get');
  return (
    <Section
      title="Webhook listener"
      about="Optional. Holdfast asks Stripe for news by itself; webhooks through a tunnel or the Stripe CLI only bring it sooner."
    >
      <Loaded query={query}>
        {({ url, problem, events }) => (
          <>
            {problem && <Notice tone="bad">{problem}</Notice>}
            {url && !problem && (
              <Notice tone="good">
                Listening at <code>{url}</code>
              </Notice>
            )}
            <div className="cluster">
              <DialogButton
                wide
                title="Webhook listener"
                dialog={<WebhookForm url={url} events={events} />}
              >
                {url ? 'Change' : 'Turn on'}
              </DialogButton>
              {url && <ActionButton action={() => call('webhook.turnOff')}>Turn off</ActionButton>}
            </div>
          </>
        )}
      </Loaded>
    </Section>
  );
}

export function StripeSettings(): ReactNode {
  return (
    <>
      <StripeKey />
      <Reconciliation />
      <Webhook />
      <ConnectedAccount />
    </>
  );
}
