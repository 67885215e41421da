import { Lock, ShieldX } from 'lucide-react';
import type { ReactNode } from 'react';
import { call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { ActionButton, Empty } from '../ui/index.ts';

const lock = (): Promise<void> => call('staff.lock');

/** The status bar's last part: who is signed in, and the way to hand over. */
export function Who(): ReactNode {
  const person = useStation('staff.session').data?.person;
  if (!person) return null;
  return (
    <ActionButton look="bare" className="who" shortcut="F12" action={lock}>
      <Lock aria-hidden />
      <span className="unseen">Lock or switch:</span>
      <span className="clipped">{person.name}</span>
    </ActionButton>
  );
}

/** Stands in for a screen that the person's role does not include. */
export function NotForThisRole({ label }: { label: string }): ReactNode {
  return (
    <Empty
      icon={ShieldX}
      title={`Your role does not include ${label}`}
      action={<ActionButton action={lock}>Switch person</ActionButton>}
    >
      Ask a manager or an owner to sign in.
    </Empty>
  );
}
