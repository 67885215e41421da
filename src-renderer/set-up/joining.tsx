import { type ReactNode, useEffect } from 'react';
import { AddressForm } from '../registers/address-form.tsx';
import { CatchingUp } from '../registers/catching-up.tsx';
import type { HubSummary } from '../registers/wording.ts';
import { PinPad } from '../staff/pin-pad.tsx';
import { useMay } from '../staff/session.ts';
import { call } from '../station/client.ts';
import { stationLost, useStation } from '../station/queries.ts';
import { ShopProvider } from '../station/shop.tsx';
import { Loaded, Notice, Section, goTo, useStore } from '../ui/index.ts';
import { Wizard } from './wizard.tsx';

/** Stripe keys never sync. The route is set early, since a small shop arrives between two frames. */
function useKeyStepNext(): void {
  useEffect(() => goTo('set-up/key'), []);
}

export function JoinStep(): ReactNode {
  useKeyStepNext();
  return (
    <Section
      title="Join a shop"
      about="This computer becomes another of its registers, with the same items, customers and staff."
    >
      <AddressForm autoFocus submit="Join the shop">
        <p>For an address, go to the shop’s first register: Settings, Registers, Add a register.</p>
      </AddressForm>
    </Section>
  );
}

/** The shop's staff arrive with its records, and from then on the address is an owner's to change. */
function FixAddress(): ReactNode {
  const people = useStation('staff.session').data?.people ?? [];
  const opened = useStation('shop.get').data;
  if (useMay()('change_settings')) return <AddressForm submit="Carry on joining" />;
  if (!opened?.shop || people.length === 0) return null;
  return (
    <ShopProvider shop={opened.shop} register={opened.register}>
      <h3>To enter the address, an owner signs in</h3>
      <small>Only the shop’s older records are here yet, so it may take an earlier PIN.</small>
      <PinPad
        people={people.filter(({ role }) => role === 'owner')}
        submit="Sign in"
        action={(staffId, pin) => call('staff.signIn', { staffId, pin })}
      />
    </ShopProvider>
  );
}

function Joining({ summary }: { summary: HubSummary }): ReactNode {
  const { state, register, progress, problem } = summary;
  const name = useStation('shop.get').data?.shop?.name;
  const isLost = useStore(stationLost);
  const hasStopped = progress === null && (problem !== null || state === 'needs_address');
  useKeyStepNext();
  return (
    <Wizard title={`Joining ${name ?? 'the shop'}`} step={0}>
      <Section
        title={`This will be register ${register}`}
        about="Selling starts once it has all the shop’s records. If it is interrupted, it carries on from where it stopped."
      >
        {isLost ? (
          <Notice tone="bad">
            The station is not answering. If Holdfast was closed, start it again.
          </Notice>
        ) : hasStopped ? (
          <>
            <Notice tone="warning">
              {problem
                ? `${problem.message} Holdfast keeps trying.`
                : 'Enter the hub’s address again to carry on.'}
            </Notice>
            <FixAddress />
          </>
        ) : (
          <CatchingUp progress={progress} />
        )}
      </Section>
    </Wizard>
  );
}

/** Keeps the counter shut while a new register has only part of its shop. */
export function OnceJoined({ children }: { children: ReactNode }): ReactNode {
  const hasNoShop = useStation('shop.get').data?.shop === null;
  return (
    <Loaded query={useStation('hub.summary')}>
      {(summary) =>
        // News that the join is over can come a moment before the shop does.
        summary.isJoining || (summary.state === 'in_step' && hasNoShop) ? (
          <Joining summary={summary} />
        ) : (
          children
        )
      }
    </Loaded>
  );
}
