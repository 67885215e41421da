import { Refusal } from '../../base/refusal.ts';
import type { SecretStore } from '../../features/ports.ts';
import type { StationContext } from '../features.ts';
import { memorySecrets } from '../system-ports.ts';

/** Practice has keys of its own, and never sees a real one. Only the hub's address is the owner's. */
export function practiceSecrets(real: SecretStore): SecretStore {
  const own = memorySecrets({ 'stripe-key': 'sk_test_practice', 'booking-secret': 'practice' });
  return {
    protection: () => own.protection(),
    get: (shopId, name) => (name === 'hub-url' ? real : own).get(shopId, name),
    set: (shopId, name, value) => (name === 'hub-url' ? real : own).set(shopId, name, value),
  };
}

/** A new practice folder that is given a hub takes the shop there, if there is one. */
export async function joinIfGivenHub({ hub }: StationContext): Promise<void> {
  if (hub.sync.address === null) return;
  try {
    await hub.syncNow();
  } catch (error) {
    if (!(error instanceof Refusal && error.code === 'hub_empty')) throw error;
  }
}
