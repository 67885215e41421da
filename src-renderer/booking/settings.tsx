import type { ReactNode } from 'react';
import { SECRET_STORAGE } from '../settings/secret-storage.ts';
import { type OutputOf, call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  Badge,
  Check,
  ConfirmButton,
  Form,
  Loaded,
  Notice,
  Section,
  TextField,
  tell,
  useFields,
} from '../ui/index.ts';

const PRETEND_URL = 'https://bookings.example/holdfast';

function SystemForm({ system, hasSecret, protection }: OutputOf<'booking.system'>): ReactNode {
  const isPractice = useShop().shop.mode === 'practice';
  const categories = useStation('catalog.categories').data ?? [];
  const { values, bind, change } = useFields({
    url: system?.url ?? (isPractice ? PRETEND_URL : ''),
    secret: '',
    categoryIds: system?.categoryIds ?? [],
  });
  const { categoryIds } = values;

  async function save(): Promise<void> {
    await call('booking.save', values);
    change({ secret: '' });
  }

  const remove = system && (
    <ConfirmButton
      question="Stop asking the booking system?"
      consequence="Cards are then captured without it. Cancellations that it has not yet heard go to Attention."
      confirm="Stop asking"
      action={() => call('booking.remove')}
    >
      Stop asking
    </ConfirmButton>
  );
  return (
    <Form submit="Save" done="Booking system saved" action={save} aside={remove}>
      <div className="columns">
        <TextField label="Address" placeholder="https://" inputMode="url" {...bind('url')} />
        <TextField
          label="Signing secret"
          type="password"
          placeholder={hasSecret ? 'Saved. Leave empty to keep it' : '24 characters or more'}
          hint={SECRET_STORAGE[protection]('HOLDFAST_BOOKING_SECRET')}
          {...bind('secret')}
        />
      </div>
      {categories.length > 0 && (
        <div role="group" aria-label="Categories to ask about">
          <p className="muted">
            Ask only about sales with items from these categories. With none ticked, ask about all.
          </p>
          <div className="checks">
            {categories.map(({ id, name }) => (
              <Check
                key={id}
                label={name}
                value={categoryIds.includes(id)}
                onChange={(isOn) =>
                  change({
                    categoryIds: isOn
                      ? [...categoryIds, id]
                      : categoryIds.filter((on) => on !== id),
                  })
                }
              />
            ))}
          </div>
        </div>
      )}
    </Form>
  );
}

export function BookingSettings(): ReactNode {
  const { mode } = useShop().shop;
  const query = useStation('booking.system');
  const test = (
    <ActionButton
      action={() => call('booking.test').then(() => tell('The booking system answered'))}
    >
      Send a test
    </ActionButton>
  );
  return (
    <Section
      title="Booking system"
      about="It must accept an order after the card is approved and before the money is taken. If it says no, the hold is released."
      actions={query.data && (query.data.system ? test : <Badge>Off</Badge>)}
    >
      {mode === 'practice' && (query.data?.system?.url ?? PRETEND_URL) === PRETEND_URL && (
        <Notice>
          bookings.example is a pretend system. It accepts every sale, unless the sale’s note says
          “full”, which it turns down, or “silent”, which it never answers.
        </Notice>
      )}
      <Loaded query={query}>
        {(loaded) => <SystemForm key={String(!loaded.system)} {...loaded} />}
      </Loaded>
    </Section>
  );
}
