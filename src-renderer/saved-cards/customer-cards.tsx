import { ScrollText, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Profile } from '../customers/shapes.ts';
import { call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  ConfirmButton,
  DialogButton,
  Loaded,
  Notice,
  Row,
  Section,
} from '../ui/index.ts';
import { SaveByLinkButton } from './by-link.tsx';
import { type Card, CardBadge, expiryText } from './card-choices.tsx';
import { SaveOnReaderButton } from './on-reader.tsx';

function ConsentRecord({ card: { consent, savedAt } }: { card: Card }): ReactNode {
  const { moment } = useShop();
  if (!consent) return null;
  const { via, wording, askedAt, askedBy } = consent;
  const where = via === 'payment' ? 'before paying with it' : 'before it was put on the reader';
  return (
    <>
      <blockquote className="consent-wording">{wording}</blockquote>
      <p>
        {via === 'link'
          ? `The customer agreed on Stripe’s page, and the card was saved on ${moment(savedAt)}. The link was made on ${moment(askedAt)}`
          : `The customer agreed at the counter ${where}. That was recorded on ${moment(askedAt)}`}
        {askedBy && ` by ${askedBy}`}.
      </p>
    </>
  );
}

function CardRow({ card }: { card: Card }): ReactNode {
  const { id: cardId, label, isDefault } = card;
  return (
    <Row title={label} detail={expiryText(card)}>
      <CardBadge card={card} />
      {!isDefault && (
        <ActionButton action={() => call('savedCards.makeDefault', { cardId })}>
          Make default
        </ActionButton>
      )}
      <DialogButton
        look="quiet"
        icon={ScrollText}
        aria-label={`Consent for ${label}`}
        title={`Consent for ${label}`}
        dialog={<ConsentRecord card={card} />}
      />
      <ConfirmButton
        look="quiet"
        icon={Trash2}
        aria-label={`Remove ${label}`}
        question={`Remove ${label}?`}
        consequence="It cannot be charged again unless the customer saves it anew. Earlier payments can still be refunded to it."
        confirm="Remove it"
        action={() => call('savedCards.remove', { cardId })}
      />
    </Row>
  );
}

export function CustomerCards({ customer }: { customer: Profile }): ReactNode {
  const { moment } = useShop();
  const query = useStation('savedCards.ofCustomer', { customerId: customer.id });
  return (
    <Section title="Saved cards">
      <Loaded query={query}>
        {({ cards, wording, openLinkId, notSavedAt }) => (
          <>
            {cards.length === 0 ? (
              <p className="muted">No card is saved for them.</p>
            ) : (
              <ul aria-label="Their saved cards">
                {cards.map((card) => (
                  <CardRow key={card.id} card={card} />
                ))}
              </ul>
            )}
            {notSavedAt !== null && (
              <Notice tone="warning">
                The card they gave on {moment(notSavedAt)} could not be saved.
              </Notice>
            )}
            <div className="cluster">
              <SaveOnReaderButton customer={customer} wording={wording} />
              <SaveByLinkButton customer={customer} isOpen={openLinkId !== null} />
            </div>
          </>
        )}
      </Loaded>
    </Section>
  );
}
