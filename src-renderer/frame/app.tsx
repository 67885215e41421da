import type { ReactNode } from 'react';
import { SystemPrinting } from '../printing/printout.tsx';
import { OnceJoined } from '../set-up/joining.tsx';
import { ConnectShop, FoundShop } from '../set-up/set-up.tsx';
import { SignedIn } from '../staff/signed-in.tsx';
import { useStation } from '../station/queries.ts';
import { ShopProvider } from '../station/shop.tsx';
import { Loaded, Toast, useRoute } from '../ui/index.ts';
import { ErrorBoundary } from './error-boundary.tsx';
import { Frame } from './frame.tsx';

export function App(): ReactNode {
  const opened = useStation('shop.get');
  const [path] = useRoute();
  return (
    <ErrorBoundary>
      <OnceJoined>
        <Loaded query={opened}>
          {({ shop, register, fixedMode }) =>
            shop ? (
              <ShopProvider shop={shop} register={register}>
                <SignedIn>{path === 'set-up' ? <ConnectShop /> : <Frame />}</SignedIn>
              </ShopProvider>
            ) : (
              <FoundShop fixedMode={fixedMode} />
            )
          }
        </Loaded>
      </OnceJoined>
      <Toast />
      <SystemPrinting />
    </ErrorBoundary>
  );
}
