import { type ReactNode, useState } from 'react';
import type { Profile } from '../customers/shapes.ts';
import { dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Badge, Button, DialogButton, Loaded, Notice, Row, Section } from '../ui/index.ts';
import { SignWaiverDialog } from './sign.tsx';
import { SignedCopy } from './signed-copy.tsx';

const WHY = {
  missing: 'not signed yet.',
  outdated: 'it has changed, and must be signed again.',
  came_of_age: 'a guardian signed. They are now old enough to sign for themselves.',
  signed_as_minor: 'they signed it while under age, so it must be signed again.',
} as const;

export function WaiversPanel({ customer }: { customer: Profile }): ReactNode {
  const { date } = useShop();
  const [isSigning, setSigning] = useState(false);
  const query = useStation('waivers.ofCustomer', { customerId: customer.id });
  const { standing, signed } = query.data ?? {};
  if (query.isPending || (standing?.is === 'not_needed' && signed?.length === 0)) return null;

  const action = standing?.mayEnter ? (
    standing.is === 'signed' && <Badge tone="good">Signed</Badge>
  ) : (
    <Button aria-haspopup="dialog" onPress={() => setSigning(true)}>
      Sign the waiver
    </Button>
  );
  return (
    <Section title="Waivers" actions={action}>
      <Loaded query={query}>
        {(theirs) => (
          <>
            {theirs.standing.unsigned.map(({ versionId, title, why }) => (
              <Notice key={versionId} tone="warning">
                {title}: {WHY[why]}
              </Notice>
            ))}
            {theirs.signed.length > 0 && (
              <ul aria-label="Signed waivers">
                {theirs.signed.map(({ id, title, number, at, byGuardian }) => (
                  <Row
                    key={id}
                    title={title}
                    detail={dotted(`Version ${number}`, date(at), byGuardian && 'by a guardian')}
                  >
                    <DialogButton wide title="Signed waiver" dialog={<SignedCopy id={id} />}>
                      View
                    </DialogButton>
                  </Row>
                ))}
              </ul>
            )}
          </>
        )}
      </Loaded>
      {isSigning && <SignWaiverDialog customerId={customer.id} onClose={() => setSigning(false)} />}
    </Section>
  );
}
