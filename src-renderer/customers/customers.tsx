import { UserPlus, UserRound } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { usePages } from '../station/queries.ts';
import {
  DialogButton,
  Empty,
  OpenEntry,
  Page,
  PagedList,
  SearchField,
  goTo,
  hrefOf,
  useRoute,
} from '../ui/index.ts';
import { NewCustomerForm } from './customer-form.tsx';
import { CustomerPage } from './customer-page.tsx';
import { NoCustomers } from './picker.tsx';
import { CustomerSummary } from './summary.tsx';

export function Customers(): ReactNode {
  const [, openId] = useRoute();
  const [text, setText] = useState('');
  const search = text.trim();
  const customers = usePages('customers.list', { search });
  const form = (
    <NewCustomerForm
      typed={customers.data?.length ? '' : search}
      onChosen={({ id }) => goTo(`customers/${id}`)}
    />
  );
  return (
    <div className="split customers">
      <Page
        title="Customers"
        actions={
          <DialogButton wide icon={UserPlus} title="New customer" dialog={form}>
            New customer
          </DialogButton>
        }
      >
        <SearchField
          autoFocus
          label="Search customers"
          placeholder="Name, phone or email"
          maxLength={200}
          value={text}
          onChange={setText}
        />
        <PagedList
          key={search}
          label="Customers"
          pages={customers}
          rowPx={60}
          empty={<NoCustomers search={search} />}
        >
          {(customer) => (
            <a
              className="list-entry"
              href={hrefOf(`customers/${customer.id}`)}
              aria-current={customer.id === openId}
            >
              <CustomerSummary customer={customer} />
            </a>
          )}
        </PagedList>
      </Page>
      <OpenEntry
        label="Customer"
        id={openId}
        className="page customer-page"
        prompt={
          <Empty icon={UserRound} title="Choose a customer">
            Their details, balance and orders show here.
          </Empty>
        }
      >
        {(id) => <CustomerPage id={id} />}
      </OpenEntry>
    </div>
  );
}
