import { UserPlus } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { CustomerPicker } from '../customers/picker.tsx';
import { CustomerName } from '../customers/summary.tsx';
import { dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { Button, Dialog, Form, Row } from '../ui/index.ts';

function Holdings({ customerId }: { customerId: string }): ReactNode {
  const held = useStation('memberships.of', { customerId }).data?.memberships;
  const live = held?.find(
    ({ isOver, members }) => !isOver && members.some(({ id }) => id === customerId),
  );
  return live ? dotted(live.plan.name, live.summary) : held && 'No current plan';
}

interface PeopleDialogProps {
  readonly title: string;
  readonly initial: readonly string[];
  readonly most: number;
  readonly save: (ids: string[]) => unknown;
  readonly onClose: () => void;
  /** More fields, under the people. */
  readonly children?: ReactNode;
}

/** Who a plan covers. With nobody yet, it opens on the search for a customer. */
export function PeopleDialog(props: PeopleDialogProps): ReactNode {
  const { title, initial, most, save, onClose, children } = props;
  const [ids, setIds] = useState([...initial]);
  /** The place in the list that is being filled. */
  const [picking, setPicking] = useState(initial.length === 0 ? 0 : null);
  const isAbandoned = picking === null && ids.length === 0;
  useEffect(() => {
    if (isAbandoned) onClose();
  }, [isAbandoned, onClose]);
  const list = useRef<HTMLUListElement>(null);
  // The person is usually right, so Enter should confirm and not look for another.
  useEffect(() => {
    if (picking === null)
      list.current?.closest('form')?.querySelector<HTMLElement>('[type=submit]')?.focus();
  }, [picking]);

  if (isAbandoned) return null;
  if (picking !== null) {
    return (
      <Dialog key="picker" title={title} onClose={() => setPicking(null)}>
        <CustomerPicker
          onPick={({ id }) => {
            setIds([...new Set(ids.toSpliced(picking, 1, id))]);
            setPicking(null);
          }}
        />
      </Dialog>
    );
  }
  return (
    <Dialog key="people" title={title} onClose={onClose}>
      <Form submit="Confirm" action={() => save(ids)}>
        <ul ref={list} aria-label="People it covers">
          {ids.map((id, place) => (
            <Row key={id} title={<CustomerName id={id} />} detail={<Holdings customerId={id} />}>
              {ids.length === 1 ? (
                <Button onPress={() => setPicking(place)}>Someone else</Button>
              ) : (
                <Button onPress={() => setIds(ids.toSpliced(place, 1))}>Remove</Button>
              )}
            </Row>
          ))}
        </ul>
        {most > 1 && (
          <div className="cluster">
            <Button
              icon={UserPlus}
              disabled={ids.length >= most}
              onPress={() => setPicking(ids.length)}
            >
              Add a person
            </Button>
            <small>
              {ids.length} of up to {most}
            </small>
          </div>
        )}
        {children}
      </Form>
    </Dialog>
  );
}
