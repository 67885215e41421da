import { MapPin, Nfc, Plus, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useMay } from '../staff/session.ts';
import { call } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  Badge,
  ConfirmButton,
  DialogButton,
  Empty,
  LinkButton,
  Loaded,
  Notice,
  Row,
  Section,
} from '../ui/index.ts';
import {
  type Location,
  LocationForm,
  type Reader,
  RegisterForm,
  RenameForm,
} from './reader-forms.tsx';

function ReaderRow({
  reader,
  location,
}: {
  reader: Reader;
  location: Location | undefined;
}): ReactNode {
  const { id, label, model, seemsOnline } = reader;
  const isChosen = useStation('readers.current').data?.readerId === id;
  const detail = dotted(model, location?.name, !seemsOnline && 'Not seen lately');
  const used = isChosen && <Badge tone="good">Used here</Badge>;
  if (!useMay()('change_settings'))
    return (
      <Row title={label} detail={detail}>
        {used}
      </Row>
    );
  return (
    <Row title={label} detail={detail}>
      {used || <ActionButton action={() => call('readers.prefer', { id })}>Use here</ActionButton>}
      <DialogButton title="Rename the reader" dialog={<RenameForm reader={reader} />}>
        Rename
      </DialogButton>
      <ConfirmButton
        question={`Remove ${label}?`}
        consequence="It is removed from your Stripe account, for every register. To use it again, register it with a new code."
        confirm="Remove the reader"
        action={() => call('readers.remove', { id })}
      >
        Remove
      </ConfirmButton>
    </Row>
  );
}

function AddButtons({ locations }: { locations: readonly Location[] }): ReactNode {
  const hasLocation = locations.length > 0;
  if (!useMay()('change_settings')) return null;
  return (
    <div className="cluster">
      <DialogButton
        look={hasLocation ? 'primary' : 'plain'}
        icon={Plus}
        disabled={!hasLocation}
        title="Register a reader"
        dialog={<RegisterForm locations={locations} />}
      >
        Register a reader
      </DialogButton>
      <DialogButton
        wide
        look={hasLocation ? 'plain' : 'primary'}
        icon={MapPin}
        title="New location"
        dialog={<LocationForm />}
      >
        New location
      </DialogButton>
    </div>
  );
}

export function ReaderList(): ReactNode {
  const { moment } = useShop();
  const query = useStation('readers.list');
  const stripe = useStation('status.get').data?.stripe;
  const refresh = stripe !== 'no_key' && (
    <ActionButton icon={RefreshCw} action={() => call('readers.refresh')}>
      Refresh
    </ActionButton>
  );
  return (
    <Section title="Readers" about="The card readers on your Stripe account." actions={refresh}>
      <Loaded query={query}>
        {({ readers, locations, fetchedAt, problem }) => {
          if (stripe === 'no_key')
            return (
              <Notice action={<LinkButton to="settings/stripe">Add a Stripe key</LinkButton>}>
                Readers need a Stripe key.
              </Notice>
            );
          const staleBecause =
            problem ?? (stripe === 'online' ? null : 'Stripe cannot be reached.');
          if (!readers || !locations)
            return (
              <Notice tone={staleBecause ? 'warning' : 'neutral'}>
                {staleBecause ?? 'Asking Stripe…'}
              </Notice>
            );
          return (
            <>
              {staleBecause && fetchedAt !== null && (
                <Notice tone="warning">
                  This list is from {moment(fetchedAt)}. {staleBecause}
                </Notice>
              )}
              {readers.length === 0 ? (
                <Empty icon={Nfc} title="No readers yet">
                  {locations.length === 0
                    ? 'Stripe keeps each reader at a location, so create that first.'
                    : 'Switch the reader on, connect it to the shop’s network, and register it.'}
                </Empty>
              ) : (
                <ul>
                  {readers.map((reader) => (
                    <ReaderRow
                      key={reader.id}
                      reader={reader}
                      location={locations.find(({ id }) => id === reader.locationId)}
                    />
                  ))}
                </ul>
              )}
              <AddButtons locations={locations} />
            </>
          );
        }}
      </Loaded>
    </Section>
  );
}
