import { nameKey } from '../../base/search-text.ts';
import {
  type Customer,
  type CustomerDetails,
  customersAfter,
  phoneKey,
} from '../customers/index.ts';
import { Members } from './members.ts';
import { type Likeness, allOf, clash, pairUp } from './pairing.ts';
import { type PersonLine, personLines } from './person-lines.ts';
import { isSkipped, leaveOut, noteChange } from './report.ts';
import { type Work, each, eachPaged, sorted } from './slices.ts';
import { type Draft, type Occasion, type PersonChange, batched, idAt } from './steps.ts';
import type { Table } from './table.ts';

/** The forms in which two people are compared. */
interface Traits {
  readonly id: string;
  readonly name: string;
  readonly email: string;
  readonly phone: string;
  readonly reference: string;
}

interface Person extends Traits {
  id: string;
  readonly sortKey: string;
  readonly head: PersonLine;
  /** A member has a row for each of their plans. */
  readonly lines: PersonLine[];
}

interface Held extends Traits {
  readonly customer: Customer & { readonly keptId: string };
}

/** `Lee, Ann`, but not `Acme, Inc.` */
const SURNAME_FIRST = /^([^\s,]+), ?(?!(?:inc|llc|ltd|co|jr|sr)\.?$)([^,]+)$/i;

function traitsOf({
  name,
  company = '',
  email = '',
  phone = '',
  reference = '',
}: Partial<CustomerDetails>): Omit<Traits, 'id'> {
  const called = name?.replace(SURNAME_FIRST, '$2 $1') || company;
  return {
    name: nameKey(called),
    email: email.toLowerCase(),
    phone: phoneKey(phone),
    reference,
  };
}

function by(
  keyOf: (traits: Traits) => string,
  rest: Omit<Likeness<Traits, Traits>, 'ofRow' | 'ofHeld'> = {},
): Likeness<Traits, Traits> {
  return { ofRow: keyOf, ofHeld: keyOf, ...rest };
}

function clashes(a: Traits, b: Traits): number {
  return (['name', 'email', 'phone'] as const).filter((trait) => clash(a[trait], b[trait])).length;
}

/** A family shares an address and a number, and differs in its first names. */
function couldBeOne(a: Traits, b: Traits): boolean {
  return !clash(a.name.split(' ')[0], b.name.split(' ')[0]);
}

const LIKENESSES: readonly Likeness<Traits, Traits>[] = [
  by(({ id }) => id),
  by(({ reference, name }) => allOf(reference, name), { inOrder: true }),
  // Two systems may both number their customers from 1.
  by(({ reference }) => reference, {
    fits: (a, b) =>
      couldBeOne(a, b) ||
      (a.email !== '' && a.email === b.email) ||
      (a.phone !== '' && a.phone === b.phone),
  }),
  by(({ email, name }) => allOf(email, name), { inOrder: true }),
  by(({ phone, name }) => allOf(phone, name), { inOrder: true }),
  by(({ email }) => email, { fits: couldBeOne }),
  by(({ phone }) => phone, { fits: (a, b) => couldBeOne(a, b) && !clash(a.email, b.email) }),
  by(({ name }) => name, {
    inOrder: true,
    fits: (a, b) => clashes(a, b) === 0 && !clash(a.reference, b.reference),
  }),
];

function* gather(lines: readonly PersonLine[], isMembers: boolean): Work<Person[]> {
  const people: Person[] = [];
  const seen = new Map<string, Person>();
  yield* each(lines, (line) => {
    if (isSkipped(line)) return;
    const traits = traitsOf(line.details);
    const { name, email, phone, reference } = traits;
    // A name alone does not make two members one, unless their tags agree too.
    const rest = isMembers
      ? email + phone + reference || line.tags.join()
      : reference || JSON.stringify(line.details);
    const identity = line.ownId || `${name}\n${rest}`;
    const same = seen.get(identity);
    if (same && (!isMembers || same.lines.length >= 100))
      return leaveOut(line, `Repeats row ${same.head.row}.`);
    if (same) return void same.lines.push(line);
    const person = {
      name,
      email,
      phone,
      reference,
      id: line.ownId,
      sortKey: name || email,
      head: line,
      lines: [line],
    };
    seen.set(identity, person);
    people.push(person);
  });
  return yield* sorted(people);
}

function* warnOfSharing(people: readonly Person[], others: readonly Held[]): Work {
  for (const [trait, what] of [
    ['email', 'email address'],
    ['phone', 'phone number'],
  ] as const) {
    const firsts = new Map<string, Person | Held>();
    yield* each(others, (held) => firsts.set(held[trait], held));
    yield* each(people, (person) => {
      const first = person[trait] && firsts.get(person[trait]);
      if (!first) return void firsts.set(person[trait], person);
      const whom =
        'head' in first ? `row ${first.head.row}` : `${first.customer.label}, whom the shop has`;
      person.head.warnings.push(`Shares the ${what} with ${whom}. Both are kept.`);
    });
  }
}

/** A record that was merged away, or one known under another system's reference, is not written over. */
function newDetails({ details }: PersonLine, { customer }: Held): Partial<CustomerDetails> {
  if (customer.id !== customer.keptId) return {};
  const held: Readonly<Record<string, unknown>> = { ...customer };
  return Object.fromEntries(
    Object.entries(details).filter(
      ([field, text]) => text !== held[field] && !(field === 'reference' && customer.reference),
    ),
  );
}

export function* draftPeople(
  kind: 'customers' | 'members',
  table: Table,
  occasion: Occasion,
): Work<Draft> {
  const { db, digest } = occasion;
  const lines = yield* personLines(table, kind === 'members');
  yield* table.rejectOverflows(lines);
  const people = yield* gather(lines, kind === 'members');
  const held: Held[] = [];
  const ids = new Set<string>();
  yield* eachPaged(
    (id, limit) => customersAfter(db, id, limit),
    (customer) => {
      ids.add(customer.id);
      held.push({ id: customer.id, customer, ...traitsOf(customer) });
    },
  );
  yield* each(people, (person, at) => {
    if (!ids.has(person.id)) person.id = idAt(digest, at);
  });
  const pairs = yield* pairUp<Person, Held>(people, held, LIKENESSES);
  const last = db.get<{ digest: string }>(
    'SELECT digest FROM imports WHERE kind = ? ORDER BY stamp DESC LIMIT 1',
    kind,
  );
  // The file that was imported last is no news, whatever has been edited since.
  const isNews = last?.digest !== digest;

  const members = new Members(occasion);
  yield* members.findPlans(lines);
  const batch = batched<PersonChange>((changes) => ({ is: 'people', people: changes }));
  const paired = new Set<Held>();
  yield* each(people, (person) => {
    const { head } = person;
    const match = pairs.get(person);
    if (match) paired.add(match);
    if (match?.customer.isErased)
      return person.lines.forEach((line) => leaveOut(line, 'This customer has been erased.'));
    const details = match ? (isNews ? newDetails(head, match) : {}) : head.details;
    const id = match?.customer.keptId ?? person.id;
    const change: PersonChange = {
      row: head.row,
      id,
      isNew: !match,
      details,
      tags: [],
      memberships: [],
    };
    if (match) noteChange(head, Object.keys(details));
    else for (const line of person.lines) line.outcome = 'added';
    members.add(change, person.lines);
    const weight =
      Number(Object.keys(details).length > 0) + change.tags.length + change.memberships.length;
    if (weight > 0) batch.add(change, weight);
  });
  const others: Held[] = [];
  yield* each(
    held,
    (one) => !paired.has(one) && one.id === one.customer.keptId && others.push(one),
  );
  yield* warnOfSharing(people, others);

  for (const note of members.notes) table.notes.add(note);
  return { lines, steps: [...members.steps, ...batch.finish()], addsTaxes: false };
}
