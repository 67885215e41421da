import './sell.css';
import { type ReactNode, useDeferredValue, useEffect, useMemo, useState } from 'react';
import { LinkThatLeft } from '../links/away-link.tsx';
import { WhoFor, askWhoFirst } from '../memberships/who-for.tsx';
import { Paid, PaidReceipt } from '../pay/paid.tsx';
import { Pay } from '../pay/pay.tsx';
import { useStation } from '../station/queries.ts';
import type { Sale } from '../station/shapes.ts';
import { Loaded, useKey, useStore } from '../ui/index.ts';
import { CartPanel } from './cart-panel.tsx';
import { Misses } from './misses.tsx';
import { QuestionDialog } from './question-dialog.tsx';
import { inTurn, misses, questions } from './ring-up.ts';
import { Shelves } from './shelves.tsx';

/** Sell, Pay or Paid. The station's cart decides which, so a reload lands where it left. */
export function Counter(): ReactNode {
  const cart = useStation('cart.get');
  const [payingFor, setPayingFor] = useState<string | null>(null);
  const [question] = useStore(questions);

  const justPaid = cart.data?.justPaid;
  useEffect(() => {
    if (justPaid) misses.set([]);
  }, [justPaid]);

  const collected = cart.data?.justCollected ?? null;
  const paid = useMemo(
    () => justPaid && <Paid orderId={justPaid} collected={collected} />,
    [justPaid, collected],
  );
  // A scan's line is painted first. The tiles take longer, and come back a frame later.
  const lingering = useDeferredValue(paid);
  const cover = paid ?? lingering;
  const shelves = useMemo(() => <Shelves cover={cover} />, [cover]);

  const sale = cart.data?.sale;
  const isCommitted = sale && (sale.isHeld || sale.order !== null || sale.tenders.length > 0);
  // Stays on Pay when a payment is cancelled, but not when a parked sale comes back.
  if (isCommitted && payingFor !== sale.orderId) setPayingFor(sale.orderId);
  if (cart.data && !sale && !cart.isFetching && payingFor !== null) setPayingFor(null);

  function pay(current: Sale | null | undefined): void {
    if (!askWhoFirst(current)) setPayingFor(current?.orderId ?? null);
  }

  function payOnceRungUp(): void {
    inTurn(async () => {
      const { data } = await cart.refetch();
      if (questions.get().length === 0) pay(data?.sale);
    });
  }
  // Here and not on the button, which is still disabled when F2 comes straight after a first scan.
  useKey('F2', payOnceRungUp);

  return (
    <Loaded query={cart}>
      {({ aside }) => (
        <div className="split">
          {sale?.orderId === payingFor ? (
            <Pay sale={sale} notices={<Misses />} onBack={() => setPayingFor(null)} />
          ) : (
            <>
              {shelves}
              {justPaid ? (
                <PaidReceipt orderId={justPaid} collected={collected} />
              ) : (
                <CartPanel sale={sale ?? null} parked={aside} onPay={() => pay(sale)} />
              )}
            </>
          )}
          <LinkThatLeft />
          {sale && <WhoFor sale={sale} />}
          {question && <QuestionDialog key={question.id} question={question} />}
        </div>
      )}
    </Loaded>
  );
}
