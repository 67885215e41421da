/** What a restricted key needs, in the words of Stripe's dashboard. */
export const KEY_PERMISSIONS = [
  {
    use: 'Every shop',
    write:
      'PaymentIntents, Charges and Refunds, Terminal Locations, Terminal Readers, Terminal Connection Tokens',
    read: 'Disputes, Events, Balance, Balance Transaction Sources, Payouts',
  },
  {
    use: 'Links, saved cards and renewals',
    write:
      'Checkout Sessions, Payment Links, Customers, PaymentMethods, SetupIntents, Products, Prices, Tax Rates, Subscriptions, Invoices',
    read: 'The same ten, even if you use none of these',
  },
  { use: 'Tips', write: 'Terminal Configurations', read: '' },
  { use: 'Payees', write: 'Accounts, Account Links', read: 'Transfers, Application Fees' },
  { use: 'The account’s name', write: '', read: 'Accounts, under Connect' },
] as const;
