import { Ticket } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { CustomerPicker } from '../customers/picker.tsx';
import { dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  Button,
  Empty,
  LinkButton,
  Loaded,
  Row,
  useCloseDialog,
} from '../ui/index.ts';
import { checkIn } from './shown.ts';

/** A named guest is a customer, so that their waiver is kept and they can be erased. */
export function PickGuest(guestOf: { hostId?: string; passId?: string }): ReactNode {
  const close = useCloseDialog();
  return (
    <CustomerPicker onPick={({ id }) => checkIn({ customerId: id, ...guestOf }).then(close)} />
  );
}

/** Today's day passes that were sold for nobody in particular. */
export function DayPasses({ only }: { only?: string }): ReactNode {
  const { time } = useShop();
  const close = useCloseDialog();
  const passes = useStation('frontDesk.passes');
  const [naming, setNaming] = useState<string | null>(null);
  if (naming) return <PickGuest passId={naming} />;
  return (
    <>
      <Loaded query={passes}>
        {({ spare, needsName }) =>
          spare.length === 0 ? (
            <Empty
              icon={Ticket}
              title="No day pass is waiting"
              action={<LinkButton to="sell">Sell a day pass</LinkButton>}
            >
              A pass sold today shows here until somebody has come in on it.
            </Empty>
          ) : (
            <ul aria-label="Day passes">
              {spare
                .filter(({ id }) => id === (only ?? id))
                .map(({ id, name, left, orderNumber, at }) => (
                  <Row
                    key={id}
                    title={left > 1 ? `${name} × ${left}` : name}
                    detail={dotted(orderNumber, time(at))}
                  >
                    {!needsName && (
                      <ActionButton
                        action={() => checkIn({ customerId: null, passId: id }).then(close)}
                      >
                        No name
                      </ActionButton>
                    )}
                    <Button look="primary" onPress={() => setNaming(id)}>
                      Choose who
                    </Button>
                  </Row>
                ))}
            </ul>
          )
        }
      </Loaded>
      <small>For a member’s guest, check the member in and choose “Bring a guest”.</small>
    </>
  );
}
