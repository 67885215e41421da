import { SearchX, UserPlus, Users } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import { call } from '../station/client.ts';
import { usePages } from '../station/queries.ts';
import { Button, Empty, PagedList, SearchField, useAction } from '../ui/index.ts';
import { NewCustomerForm } from './customer-form.tsx';
import type { Customer } from './shapes.ts';
import { CustomerSummary } from './summary.tsx';

export function NoCustomers({ search }: { search: string }): ReactNode {
  return search ? (
    <Empty icon={SearchX} title={`No customer matches “${search}”`}>
      Search by name, company, email, reference or any part of a phone number.
    </Empty>
  ) : (
    <Empty icon={Users} title="No customers yet">
      Add one to keep their orders, balance and notes together.
    </Empty>
  );
}

interface PickerProps {
  /** May be refused, and the reason is shown. Closing a dialog is up to the caller. */
  readonly onPick: (customer: Customer) => unknown;
  /** A customer who cannot be picked. It also rules out adding a new one. */
  readonly exceptId?: string;
  /** What to begin by searching for. */
  readonly typed?: string;
  /** More buttons, beside "New customer". */
  readonly children?: ReactNode;
}

/** Finds or adds a customer, by keyboard or touch. It is made for the inside of a dialog. */
export function CustomerPicker({ onPick, exceptId, typed = '', children }: PickerProps): ReactNode {
  const [text, setText] = useState(typed);
  const [active, setActive] = useState(0);
  const [isAdding, setAdding] = useState(false);
  const { run } = useAction();
  const search = text.trim();
  const found = usePages('customers.list', { search });
  const isOffered = ({ id }: Customer): boolean => id !== exceptId;
  const pages = { ...found, data: found.data?.filter(isOffered) };

  async function pickActive(): Promise<void> {
    // The list on screen can be a keystroke behind, so the first match is asked for afresh.
    const rows = active > 0 ? pages.data : (await call('customers.list', { search })).rows;
    const customer = rows?.filter(isOffered)[active];
    if (customer) await onPick(customer);
    else if (!exceptId) setAdding(true);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    if (step === undefined || event.nativeEvent.isComposing) return;
    event.preventDefault();
    if (step !== 0) setActive(Math.max(0, Math.min(active + step, (pages.data?.length ?? 0) - 1)));
    else if (search || active > 0) run(pickActive);
  }

  if (isAdding) return <NewCustomerForm typed={search} onChosen={onPick} />;
  return (
    <>
      <SearchField
        autoFocus
        label="Find a customer"
        placeholder="Name, phone or email"
        maxLength={200}
        value={text}
        onKeyDown={onKeyDown}
        onChange={(next) => {
          setText(next);
          setActive(0);
        }}
      />
      <div className="picker-list">
        <PagedList
          label="Customers"
          pages={pages}
          rowPx={56}
          activeIndex={active}
          empty={<NoCustomers search={search} />}
        >
          {(customer, index) => (
            <Button
              look="bare"
              className="list-entry"
              aria-current={index === active && (search !== '' || active > 0)}
              onPress={() => run(() => onPick(customer))}
            >
              <CustomerSummary customer={customer} />
            </Button>
          )}
        </PagedList>
      </div>
      <div className="cluster">
        {!exceptId && (
          <Button icon={UserPlus} onPress={() => setAdding(true)}>
            New customer
          </Button>
        )}
        {children}
      </div>
    </>
  );
}
