import type { OutputOf } from '../station/client.ts';
import type { Tone } from '../ui/index.ts';

export type HubSummary = OutputOf<'hub.summary'>;
export type HubStatus = OutputOf<'hub.status'>;

export interface Standing {
  readonly tone: Tone;
  readonly text: string;
}

/** How this register stands with the others, short enough for the status bar. Null when it has none. */
export function standingOf({ state, waiting }: HubSummary): Standing | null {
  const stopped = waiting > 0 ? `Not syncing: ${waiting} waiting` : 'Not syncing';
  switch (state) {
    case 'alone':
      return null;
    case 'connecting':
      return { tone: 'neutral', text: 'Connecting to the hub' };
    case 'catching_up':
      return { tone: 'neutral', text: 'Catching up' };
    case 'in_step':
      return waiting > 0
        ? { tone: 'neutral', text: `Syncing: ${waiting} waiting` }
        : { tone: 'good', text: 'In step' };
    case 'cut_off':
    case 'needs_address':
      return { tone: 'warning', text: stopped };
    case 'copied':
      return { tone: 'bad', text: stopped };
  }
}
