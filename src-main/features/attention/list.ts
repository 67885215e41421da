import { Refusal } from '../../base/refusal.ts';
import type { Context } from '../feature.ts';
import { acknowledged, isAcknowledged } from './events.ts';

export interface AttentionAction {
  readonly label: string;
  /** Names a screen for the window to open, in place of doing something here. */
  readonly opens?:
    | 'order'
    | 'stripe-settings'
    | 'payee-settings'
    | 'backup-settings'
    | 'register-settings'
    | 'sell'
    | 'deposits'
    | 'stock-below-zero';
  /** It only tries again or takes note. Any other is confirmed first, since it cannot be undone. */
  readonly isHarmless?: boolean;
  run?(): void | Promise<void>;
}

export interface AttentionItem {
  /** The same for as long as it is the same problem. */
  readonly key: string;
  readonly title: string;
  readonly detail: string;
  readonly orderId?: string;
  readonly actions: readonly AttentionAction[];
  /** Labels a button that only takes the item off the list, for what is settled outside Holdfast. */
  readonly acknowledge?: string;
  /** The keys of problems that are only its symptoms, and whose buttons would do harm. */
  readonly replaces?: readonly string[];
}

export interface AttentionView extends Pick<AttentionItem, 'key' | 'title' | 'detail' | 'orderId'> {
  readonly actions: readonly Pick<AttentionAction, 'label' | 'opens' | 'isHarmless'>[];
}

/**
 * The problems that need a person. They are worked out from the ledger each time and never stored,
 * so one cannot be lost, outlive its cause, or need a disk that is full.
 */
export class Attention {
  readonly #context: Context;
  readonly #sources: (() => AttentionItem[])[] = [];

  constructor(context: Context) {
    this.#context = context;
  }

  /** Adds a source of problems, and the topics after which they may be different. */
  watch(topics: readonly string[], source: () => AttentionItem[]): void {
    this.#sources.push(source);
    for (const topic of topics)
      this.#context.onChanged(topic, () => this.#context.changed('attention'));
  }

  list(): AttentionView[] {
    return this.#items().map(({ key, title, detail, orderId, actions }) => ({
      key,
      title,
      detail,
      orderId,
      actions: actions.map(({ label, opens, isHarmless }) => ({ label, opens, isHarmless })),
    }));
  }

  async resolve(key: string, label: string): Promise<void> {
    const item = this.#items().find((candidate) => candidate.key === key);
    const action = item?.actions.find((candidate) => candidate.label === label);
    if (!action?.run)
      throw new Refusal('already_resolved', 'This has changed or is already resolved.');
    await action.run();
  }

  #items(): AttentionItem[] {
    const { db, ledger } = this.#context;
    const items = this.#sources.flatMap((source) => source());
    const replaced = new Set(items.flatMap((item) => item.replaces ?? []));
    return items
      .filter((item) => !replaced.has(item.key))
      .filter((item) => !item.acknowledge || !isAcknowledged(db, item.key))
      .map((item) => {
        if (!item.acknowledge) return item;
        const run = (): void =>
          ledger.write((tx) => {
            tx.append(acknowledged, item.key, {});
            tx.changed('attention');
          });
        const seen = { label: item.acknowledge, isHarmless: true, run };
        return { ...item, actions: [...item.actions, seen] };
      });
  }
}
