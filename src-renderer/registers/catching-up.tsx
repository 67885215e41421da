import type { ReactNode } from 'react';
import type { HubSummary } from './wording.ts';

/** Without figures yet, the bar only shows that something is under way. */
export function CatchingUp({ progress }: Pick<HubSummary, 'progress'>): ReactNode {
  const share = progress && progress.total > 0 ? progress.done / progress.total : undefined;
  return (
    <label className="progress figure">
      {share === undefined ? 'Catching up…' : `Catching up: ${Math.floor(share * 100)}%`}
      <progress value={share} />
    </label>
  );
}
