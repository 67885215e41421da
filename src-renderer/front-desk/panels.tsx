import './front-desk.css';
import { DoorOpen, Plus, Printer, QrCode } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Profile } from '../customers/shapes.ts';
import { type Printout, printBySystem } from '../printing/printout.tsx';
import { call } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import { usePages, useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  ConfirmButton,
  DialogButton,
  Form,
  Loaded,
  PagedList,
  Row,
  Section,
  TextField,
  tell,
  useAction,
  useCloseDialog,
  useScan,
} from '../ui/index.ts';
import { checkIn } from './shown.ts';

async function print(handedBack: Printout | null): Promise<void> {
  if (handedBack) await printBySystem(handedBack);
  else tell('Sent to the printer');
}

function TagForm({ customerId }: { customerId: string }): ReactNode {
  const [code, setCode] = useState('');
  const close = useCloseDialog();
  const { run } = useAction();
  const link = (tag: string): Promise<unknown> => call('tags.link', { customerId, code: tag });
  const field = useScan((scan) => {
    setCode(scan.code);
    run(() => link(scan.code).then(close));
  });
  return (
    <Form submit="Link the tag" action={() => link(code)}>
      <TextField
        ref={field}
        label="Tag"
        hint="Scan it, or type its number."
        maxLength={200}
        value={code}
        onChange={setCode}
      />
    </Form>
  );
}

export function TagsPanel({ customer: { id: customerId } }: { customer: Profile }): ReactNode {
  const { date } = useShop();
  const actions = (
    <>
      <DialogButton icon={Plus} title="Link a tag" dialog={<TagForm customerId={customerId} />}>
        Link a tag
      </DialogButton>
      <ActionButton icon={QrCode} action={() => call('tags.printNew', { customerId }).then(print)}>
        New QR card
      </ActionButton>
    </>
  );
  return (
    <Section title="Tags" actions={actions}>
      <Loaded query={useStation('tags.of', { customerId })}>
        {(tags) =>
          tags.length === 0 ? (
            <p className="muted">No tag yet. They can still check in by name or phone.</p>
          ) : (
            <ul aria-label="Their tags">
              {tags.map(({ id, code, at, isPrintable, takenBy }) => (
                <Row
                  key={id}
                  title={code}
                  detail={
                    takenBy
                      ? `Not working: another register gave it to ${takenBy} first`
                      : `Linked ${date(at)}`
                  }
                >
                  {isPrintable && (
                    <ActionButton
                      icon={Printer}
                      action={() => call('tags.print', { id }).then(print)}
                    >
                      Print
                    </ActionButton>
                  )}
                  <ConfirmButton
                    question={`Remove tag ${code}?`}
                    consequence="It stops letting anyone in. If it turns up, it can be linked again."
                    confirm="Remove the tag"
                    action={() => call('tags.remove', { id })}
                  >
                    Remove
                  </ConfirmButton>
                </Row>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Section>
  );
}

export function VisitsPanel({ customer: { id: customerId } }: { customer: Profile }): ReactNode {
  const { moment } = useShop();
  const visits = usePages('frontDesk.visitsOf', { customerId });
  const action = (
    <ActionButton icon={DoorOpen} action={() => checkIn({ customerId })}>
      Check in
    </ActionButton>
  );
  return (
    <Section title="Visits" actions={action}>
      <div className="desk-visits">
        <PagedList
          label="Their visits"
          pages={visits}
          rowPx={56}
          isPlain
          empty={<p className="muted">No visits yet.</p>}
        >
          {({ at, entry, caution, reason }) => (
            <div className="row-text">
              <strong>{moment(at)}</strong>
              <small className="clipped" title={reason} data-tone={caution ? 'warning' : undefined}>
                {dotted(entry, caution, reason && `“${reason}”`)}
              </small>
            </div>
          )}
        </PagedList>
      </div>
    </Section>
  );
}
