import { bridge } from '../bridge.ts';
import type { OutputOf } from '../station/client.ts';
import { type Scan, mayBeScanning, nearestClaim, withdrawKeysInFlight } from '../ui/scans.ts';
import { createStore } from '../ui/store.ts';
import { type Burst, IDLE, MAX_MEAN_GAP_MS, detect } from './detector.ts';
import { type Field, asField, pressEnter, snapshot } from './field-state.ts';
import { type Place, judge, scanOf } from './judge.ts';

/** Takes the scans that no field claims. While nobody is signed in, only members' tags do anything. */
export const unclaimedScans = createStore<((scan: Scan) => void) | null>(null);

function placeOf(field: Field | null): Place {
  if (!field || field instanceof HTMLSelectElement) return { is: 'control' };
  const { value, type, inputMode } = field;
  if (type === 'password') return { is: 'secret', value };
  if (['decimal', 'numeric'].includes(inputMode) || type === 'number')
    return { is: 'amount', value };
  return { is: nearestClaim()?.element === field ? 'codes' : 'text', value };
}

function deliver(scan: Scan): void {
  if (scan.code) (nearestClaim()?.take ?? unclaimedScans.get())?.(scan);
}

async function isKnown(scan: Scan): Promise<boolean> {
  // Not through `call`: nobody asked for this, so a refusal must bring up no prompt.
  const answer = await bridge.call('scanning.identify', scan);
  return 'value' in answer && (answer.value as OutputOf<'scanning.identify'>).is !== 'unknown';
}

function swallow(event: KeyboardEvent): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/**
 * Hears every key before the page does. Characters go through at once, so typing never lags, and
 * are taken back out if they turn out to be a scan.
 */
export function listenForScans(): void {
  let detector = IDLE;
  let touched = new Map<Field, () => void>();
  /** The station is being asked about a burst. Later scans wait for it, to keep their order. */
  let asking: Promise<void> | null = null;
  let makeRoom: (() => void) | null = null;
  let isReplaying = false;
  let pause: number | undefined;

  function after(work: () => Promise<void> | void): void {
    const turn = (asking ?? Promise.resolve()).then(work).finally(() => {
      if (asking === turn) asking = null;
    });
    asking = turn;
  }

  function ask(scan: Scan, field: Field, undo: () => void, isEnterHeld: boolean): void {
    const redo = snapshot(field);
    let isUndone = false;
    function undoOnce(): void {
      if (!isUndone) undo();
      isUndone = true;
    }
    if (isEnterHeld) makeRoom = undoOnce;
    after(async () => {
      const isScan = await isKnown(scan);
      if (makeRoom === undoOnce) makeRoom = null;
      if (isScan) {
        undoOnce();
        field.focus();
        return deliver(scan);
      }
      if (isUndone) redo();
      isReplaying = true;
      if (isEnterHeld) pressEnter(field);
      isReplaying = false;
    });
  }

  function onBurst(event: KeyboardEvent, burst: Burst, suffix: 'Enter' | 'Tab'): void {
    const field = asField(event.target);
    const judgement = judge(burst, placeOf(field));
    const scan = scanOf(burst);
    const restorers = [...touched.values()];
    const undo = (): void => restorers.forEach((restore) => restore());
    if (judgement === 'scan') {
      swallow(event);
      undo();
      mayBeScanning.set(false);
      if (asking) after(() => deliver(scan));
      else deliver(scan);
    } else if (judgement === 'if_known' && field) {
      // A Tab only moves the focus, which can be moved back.
      if (suffix === 'Enter') swallow(event);
      ask(scan, field, undo, suffix === 'Enter');
    } else detector = IDLE;
  }

  function remember({ target }: Event): void {
    const field = asField(target);
    if (field && detector.is === 'running' && !touched.has(field))
      touched.set(field, snapshot(field));
  }

  function onKey(event: KeyboardEvent): void {
    // Autofill sends key events that have no key.
    if (isReplaying || !event.key) return;
    const [next, verdict] = detect(detector, event);
    detector = next;
    if (verdict.is === 'burst') return onBurst(event, verdict.burst, verdict.suffix);
    if (verdict.is === 'line_feed') return swallow(event);
    if (verdict.is === 'first') {
      makeRoom?.();
      touched = new Map();
    }
    // A space inside a code would press the button that has the focus.
    const isPress = event.key === ' ' && placeOf(asField(event.target)).is === 'control';
    if (verdict.is === 'next' && isPress) swallow(event);
    remember(event);
  }

  function noteRun(): void {
    clearTimeout(pause);
    mayBeScanning.set(detector.is === 'running');
    pause = window.setTimeout(() => mayBeScanning.set(false), MAX_MEAN_GAP_MS);
  }

  withdrawKeysInFlight.set(() => {
    if (detector.is !== 'running') return;
    for (const restore of touched.values()) restore();
    touched = new Map();
  });
  window.addEventListener(
    'keydown',
    (event) => {
      onKey(event);
      noteRun();
    },
    true,
  );
  // For a key that moves the focus to a field as it goes down, like a letter on Sell.
  window.addEventListener('beforeinput', remember, true);
}
