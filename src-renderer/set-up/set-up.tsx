import { type ReactNode, useState } from 'react';
import { ModeBar } from '../frame/mode-bar.tsx';
import { ReaderList } from '../settings/reader-list.tsx';
import { StripeKey } from '../settings/stripe-key.tsx';
import { useMay } from '../staff/session.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Chips, LinkButton, Notice, useRoute } from '../ui/index.ts';
import { JoinStep } from './joining.tsx';
import { ShopStep } from './shop-step.tsx';
import { Wizard } from './wizard.tsx';

const BEGINNINGS = [
  ['found', 'Start a new shop'],
  ['join', 'Join a shop that is already running'],
] as const;

function titleFor(mode: string | null): string {
  return mode ? `Set up your ${mode} shop` : 'Set up your shop';
}

function Onward(props: { isDone: boolean; to: string; label: string; without: string }): ReactNode {
  const { isDone, to, label, without } = props;
  return (
    <div className="heading">
      <small>{!isDone && without}</small>
      <LinkButton to={to} look={isDone ? 'primary' : 'plain'}>
        {isDone ? label : 'Skip for now'}
      </LinkButton>
    </div>
  );
}

export function FoundShop({ fixedMode }: { fixedMode: 'test' | 'live' | null }): ReactNode {
  const [beginning, setBeginning] = useState<'found' | 'join'>('found');
  const problem = useStation('hub.summary').data?.problem;
  return (
    <Wizard title={titleFor(fixedMode)} step={0}>
      <Chips label="How to begin" options={BEGINNINGS} value={beginning} onChange={setBeginning} />
      {problem && (
        <Notice tone="warning">
          The hub in HOLDFAST_HUB_URL was not joined. {problem.message}
        </Notice>
      )}
      {beginning === 'join' ? <JoinStep /> : <ShopStep fixedMode={fixedMode} />}
    </Wizard>
  );
}

/** The steps after the shop exists. Each is also in Settings. */
export function ConnectShop(): ReactNode {
  const { mode } = useShop().shop;
  const isOnKey = useRoute()[1] === 'key';
  const hasKey = (useStation('status.get').data?.stripe ?? 'no_key') !== 'no_key';
  const hasReader = Boolean(useStation('readers.current').data?.readerId);
  const without = 'Cash works without it, and you can add it later in Settings.';
  // The first to sign in at a register that has just joined may be a cashier.
  if (!useMay()('change_settings')) {
    return (
      <Wizard title={titleFor(mode)} step={1} banner={<ModeBar />}>
        <Notice
          action={
            <LinkButton to="sell" look="primary">
              Start selling
            </LinkButton>
          }
        >
          This register is ready for cash. For cards, an owner adds the Stripe key in Settings.
        </Notice>
      </Wizard>
    );
  }
  return (
    <Wizard title={titleFor(mode)} step={isOnKey ? 1 : 2} banner={<ModeBar />}>
      {isOnKey ? (
        <>
          <StripeKey />
          <Onward
            isDone={hasKey}
            to={hasKey ? 'set-up/reader' : 'sell'}
            label="Continue"
            without={without}
          />
        </>
      ) : (
        <>
          <ReaderList />
          <Onward isDone={hasReader} to="sell" label="Start selling" without={without} />
        </>
      )}
    </Wizard>
  );
}
