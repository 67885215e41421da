import './front-desk.css';
import { SearchX, Ticket } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useState } from 'react';
import { CustomerSummary } from '../customers/summary.tsx';
import { inTurn, ringUp } from '../sell/ring-up.ts';
import { call, messageOf } from '../station/client.ts';
import { drawnFirst, usePages } from '../station/queries.ts';
import {
  Button,
  DialogButton,
  Empty,
  PagedList,
  type Scan,
  SearchField,
  useScan,
  useStore,
} from '../ui/index.ts';
import { LatestAnswer } from './answer.tsx';
import { DayPasses } from './guests.tsx';
import { checkIn, show, showAnswer, shown } from './shown.ts';
import { play } from './sounds.ts';
import { Today } from './today.tsx';

/** Keeps a queue of arrivals in order. A failure must replace the last person's green answer. */
function atTheDesk(work: () => Promise<unknown>): void {
  inTurn(() =>
    work().catch((error: unknown) => show({ is: 'trouble', message: messageOf(error) })),
  );
}

/** Answers whether the cashier still has to choose between several people. */
async function read(scan: Scan, isTyped: boolean): Promise<boolean> {
  const result = await drawnFirst(call('frontDesk.scan', { ...scan, isTyped }));
  if (result.is === 'answer') showAnswer(result);
  if (result.is === 'for_the_counter') ringUp(scan);
  if (result.is === 'unknown') {
    show({ is: 'unknown', code: scan.code, formerHolder: result.formerHolder });
    play(result.sound);
  }
  return result.is === 'several';
}

const NOBODY = -1;
/** Longer than the gap between a scanner's keys, so that a scan starts no search and hides no answer. */
const SETTLE_MS = 70;

export function FrontDesk(): ReactNode {
  const [text, setText] = useState('');
  const [active, setActive] = useState(NOBODY);
  const [search, setSearch] = useState('');
  useEffect(() => {
    const timer = setTimeout(() => setSearch(text.trim()), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  const matches = usePages('frontDesk.search', { search });

  function type(typed: string): void {
    setText(typed);
    setActive(NOBODY);
  }

  /** The matches stay until the answer is here, or the last person's would show for a moment. */
  function submit(work: () => Promise<unknown>): void {
    type('');
    atTheDesk(() => work().finally(() => setSearch('')));
  }

  const field = useScan((scan) => {
    submit(() => read(scan, false));
  });
  const turn = useStore(shown)?.turn;
  useEffect(() => field.current?.focus(), [field, turn]);

  useEffect(() => {
    // After a button was pressed, a name can still be typed straight away.
    function catchTyping({ key, ctrlKey, metaKey }: globalThis.KeyboardEvent): void {
      if (!/^\S$/u.test(key) || ctrlKey || metaKey) return;
      if (!document.querySelector('dialog[open]')) field.current?.focus();
    }
    window.addEventListener('keydown', catchTyping);
    return () => window.removeEventListener('keydown', catchTyping);
  }, [field]);

  function choose(customerId: string): void {
    submit(() => checkIn({ customerId }));
  }

  function enter(): void {
    const chosen = matches.data?.[active];
    if (chosen) return choose(chosen.id);
    submit(async () => {
      if (!(await read({ code: text.trim() }, true))) return;
      setText((since) => since || text);
      setActive(0);
    });
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing || text.trim() === '') return;
    const last = (matches.data?.length ?? 0) - 1;
    if (event.key === 'Enter') enter();
    else if (event.key === 'Escape') type('');
    else if (event.key === 'ArrowDown') setActive(Math.min(active + 1, last));
    else if (event.key === 'ArrowUp') setActive(Math.max(active - 1, NOBODY));
    else return;
    event.preventDefault();
  }

  return (
    <div className="split">
      <div className="page desk">
        <h1 className="unseen">Front desk</h1>
        <div className="desk-top">
          <SearchField
            ref={field}
            label="Scan a tag or type a name"
            maxLength={200}
            value={text}
            onChange={type}
            onKeyDown={onKeyDown}
          />
          <DialogButton icon={Ticket} title="Guest with a day pass" dialog={<DayPasses />}>
            Guest
          </DialogButton>
        </div>
        {search ? (
          <PagedList
            label="Matches"
            pages={matches}
            rowPx={60}
            activeIndex={Math.max(active, 0)}
            empty={
              <Empty icon={SearchX} title={`No name or phone matches “${search}”`}>
                If it is the number on a tag, press Enter.
              </Empty>
            }
          >
            {(customer, index) => (
              <Button
                look="bare"
                className="list-entry"
                aria-current={index === active}
                onPress={() => choose(customer.id)}
              >
                <CustomerSummary customer={customer} detail={customer.standing} />
                <small>{customer.phone || customer.email}</small>
              </Button>
            )}
          </PagedList>
        ) : (
          <LatestAnswer />
        )}
      </div>
      <Today />
    </div>
  );
}
