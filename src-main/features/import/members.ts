import { addDays, dayAt } from '../../base/days.ts';
import { nameKey } from '../../base/search-text.ts';
import { quoted } from '../../sheets/index.ts';
import { carriedOver, liveMemberships } from '../memberships/index.ts';
import { type SoldPlan, everyPlan, planOnSale } from '../plans/index.ts';
import { formerHolderOf, holderOf, storedForm, whyNotATag } from '../tags/index.ts';
import { digestOf } from './pairing.ts';
import type { PersonLine } from './person-lines.ts';
import { isSkipped, leaveOut, listed, noteChange } from './report.ts';
import { type Work, each } from './slices.ts';
import type { Occasion, PersonChange, Step } from './steps.ts';

const MAX_NEW_PLANS = 200;

/** The plans, memberships and tags of a file of members. */
export class Members {
  readonly #occasion: Occasion;
  readonly #today: string;
  readonly #farthest: string;
  readonly #plans = new Map<string, SoldPlan>();
  readonly #newPlans = new Set<SoldPlan>();
  readonly #usedPlans = new Set<SoldPlan>();
  readonly #tagged = new Map<string, { id: string; row: number }>();

  constructor(occasion: Occasion) {
    this.#occasion = occasion;
    this.#today = dayAt(occasion.now, occasion.shop);
    this.#farthest = addDays(this.#today, 100 * 365);
  }

  /** A plan that the shop lacks is a pack if any of its members has classes left, and else a term. */
  *findPlans(lines: readonly PersonLine[]): Work {
    const { db, digest } = this.#occasion;
    for (const { item } of everyPlan(db).toReversed()) {
      for (const variant of item.variants) {
        const plan = planOnSale(db, { item, variant }, variant.price ?? 0);
        if (plan) this.#plans.set(nameKey(plan.name), plan);
      }
    }
    const unknown = new Map<string, { name: string; classes: number }>();
    yield* each(lines, (line) => {
      const key = nameKey(line.plan);
      if (!key || isSkipped(line) || this.#plans.has(key)) return;
      const { name = line.plan, classes = 0 } = unknown.get(key) ?? {};
      const least = Number(line.classesLeft === 0 && !line.paidUntil);
      if (unknown.has(key) || unknown.size < MAX_NEW_PLANS)
        unknown.set(key, { name, classes: Math.max(classes, least, line.classesLeft ?? 0) });
    });
    for (const [key, { name, classes }] of unknown) {
      const itemId = `${digest}-${digestOf(key)}`;
      const terms: SoldPlan['terms'] =
        classes > 0
          ? { kind: 'pack', people: 1, classes: Math.min(classes, 1000), lasts: null }
          : { kind: 'term', people: 1, lasts: { count: 1, unit: 'month' } };
      const plan = {
        itemId,
        variantId: `${itemId}.0`,
        name,
        price: 0,
        taxIds: [],
        terms,
        hasTrial: false,
      };
      this.#plans.set(key, plan);
      this.#newPlans.add(plan);
    }
  }

  add(change: PersonChange, lines: readonly PersonLine[]): void {
    const earlier: PersonLine[] = [];
    for (const line of lines) {
      const alike = earlier.filter(({ plan }) => nameKey(plan) === nameKey(line.plan));
      const repeated = alike.find(
        (other) => other.paidUntil === line.paidUntil && other.classesLeft === line.classesLeft,
      );
      if (repeated && repeated.tags.join() === line.tags.join())
        leaveOut(line, `Repeats row ${repeated.row}.`);
      if (!repeated) earlier.push(line);
      if (!repeated && line.plan) this.#addMembership(change, line, alike.length);
      for (const tag of line.tags) this.#addTag(change, line, storedForm(tag));
    }
  }

  get steps(): string[] {
    const step: Step = { is: 'plans', plans: this.#added };
    return step.plans.length > 0 ? [JSON.stringify(step)] : [];
  }

  get notes(): string[] {
    const names = this.#added.map(({ name }) => name);
    const renews = [...this.#usedPlans].some(({ terms }) => terms.kind === 'recurring');
    return [
      names.length > 0 &&
        `New plans: ${listed(names)}. They are not on sale until you give them a price and terms under Items.`,
      renews &&
        'Cards are not imported, so a plan that renews needs one saved before its next renewal.',
    ].filter((note) => note !== false);
  }

  get #added(): SoldPlan[] {
    return [...this.#newPlans].filter((plan) => this.#usedPlans.has(plan));
  }

  #whyNot({ paidUntil, classesLeft }: PersonLine, { name, terms }: SoldPlan): string | null {
    if (paidUntil && paidUntil > this.#farthest)
      return 'The paid-until date is more than 100 years away';
    if (terms.kind === 'pack')
      return classesLeft === undefined ? `${name} needs the classes left` : null;
    return paidUntil ? null : `${name} needs a paid-until date`;
  }

  /** `place` counts their earlier rows for the same plan. */
  #addMembership(change: PersonChange, line: PersonLine, place: number): void {
    const { db } = this.#occasion;
    const plan = this.#plans.get(nameKey(line.plan));
    const why = plan
      ? this.#whyNot(line, plan)
      : `The shop has no plan ${quoted(line.plan)}, and an import adds at most ${MAX_NEW_PLANS}`;
    if (!plan || why) return void line.warnings.push(`${why}, so they get no membership.`);
    const { paidUntil } = line;
    const classesLeft = plan.terms.kind === 'pack' ? line.classesLeft : undefined;
    if (classesLeft === undefined && line.classesLeft)
      line.warnings.push(`${plan.name} is not a pack, so the classes left are left out.`);

    // The same in any file, so that a newer one restates it.
    const id = `${change.id}.${digestOf(`${plan.itemId} ${place}`).slice(0, 8)}`;
    const before = change.isNew ? undefined : carriedOver(db, id);
    if (before && before.paidUntil === paidUntil && before.classesLeft === classesLeft) return;
    const live = change.isNew || before ? [] : liveMemberships(db, change.id, this.#today);
    const own = live.find(
      (held) =>
        (held.plan.itemId === plan.itemId && !held.id.startsWith(`${change.id}.`)) ||
        (held.kind === 'recurring' && plan.terms.kind === 'recurring'),
    );
    if (own)
      return void line.warnings.push(
        `They already have ${own.plan.name} here, which is left as it is.`,
      );

    const startsOn =
      [this.#today, line.joined ?? this.#today, paidUntil ?? this.#today].toSorted()[0] ??
      this.#today;
    change.memberships.push({ id, plan, startsOn, paidUntil, classesLeft });
    this.#usedPlans.add(plan);
    const words = [
      plan.name,
      paidUntil && `until ${paidUntil}`,
      classesLeft !== undefined && `with ${classesLeft} left`,
    ];
    noteChange(line, [words.filter(Boolean).join(' ')]);
  }

  #addTag(change: PersonChange, line: PersonLine, code: string): void {
    const { db } = this.#occasion;
    const earlier = this.#tagged.get(code);
    const holder = holderOf(db, code);
    // One that was removed as lost stays removed.
    if ((earlier ?? holder ?? (change.isNew ? null : formerHolderOf(db, code)))?.id === change.id)
      return;
    const owner = earlier ? `row ${earlier.row}` : holder?.label;
    const why = owner ? `Tag ${code} belongs to ${owner}.` : whyNotATag(db, code);
    if (why) return void line.warnings.push(`The tag was left out. ${why}`);
    this.#tagged.set(code, { id: change.id, row: line.row });
    change.tags.push(code);
    noteChange(line, [`tag ${code}`]);
  }
}
