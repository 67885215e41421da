import { onUsLayout } from './us-layout.ts';

/** A longer wait ends a run of keys. It leaves room for a wireless scanner's hiccup. */
const MAX_GAP_MS = 100;
/** 25 keys a second, which is twice what a fast typist keeps up. */
export const MAX_MEAN_GAP_MS = 40;
/** A run that starts sooner than this after other typing may be only the end of what was typed. */
const QUIET_MS = 1000;
const MIN_LENGTH = 4;
const MAX_LENGTH = 200;
const MODIFIERS = new Set(['Shift', 'CapsLock', 'Control', 'Alt', 'AltGraph', 'NumLock']);

export type Keystroke = Pick<
  KeyboardEvent,
  'key' | 'code' | 'shiftKey' | 'ctrlKey' | 'altKey' | 'metaKey' | 'repeat' | 'timeStamp'
>;

/** Keys that came too fast for fingers. */
export interface Burst {
  /** As the computer's layout read them. */
  readonly typed: string;
  /** As a scanner that takes the layout to be US meant them. */
  readonly physical: string;
  readonly followsTyping: boolean;
}

export type Detector =
  | { readonly is: 'idle' }
  /** A burst has just ended. A scanner that sends CR LF has one more key to come. */
  | { readonly is: 'ended'; readonly lastAt: number }
  | (Burst & { readonly is: 'running'; readonly firstAt: number; readonly lastAt: number });

export type Verdict =
  | { readonly is: 'other' | 'first' | 'next' | 'line_feed' }
  | { readonly is: 'burst'; readonly burst: Burst; readonly suffix: 'Enter' | 'Tab' };

export const IDLE: Detector = { is: 'idle' };

function charactersOf(stroke: Keystroke): { typed: string; physical: string } | null {
  const { key, code, shiftKey, ctrlKey, altKey, metaKey } = stroke;
  // Windows reports AltGr as Ctrl and Alt together.
  if (metaKey || (ctrlKey && !altKey)) return null;
  const typed = /^.$/u.test(key) ? key : '';
  const physical = onUsLayout(code, shiftKey) ?? typed;
  return physical ? { typed, physical } : null;
}

function suffixOf({ key, code }: Keystroke): 'Enter' | 'Tab' | null {
  // An input method hides the key's name, and leaves its code.
  if (key === 'Enter' || code === 'Enter') return 'Enter';
  return key === 'Tab' ? 'Tab' : null;
}

/** Takes one key press, by its own timestamp, so that a busy window reads a scan the same. */
export function detect(state: Detector, stroke: Keystroke): [Detector, Verdict] {
  if (MODIFIERS.has(stroke.key)) return [state, { is: 'other' }];
  if (stroke.repeat) return [IDLE, { is: 'other' }];
  const at = stroke.timeStamp;
  const gap = state.is === 'idle' ? Infinity : Math.abs(at - state.lastAt);
  const suffix = suffixOf(stroke);

  const isLineFeed = suffix === 'Enter' || (stroke.ctrlKey && stroke.code === 'KeyJ');
  if (state.is === 'ended' && isLineFeed && gap <= MAX_MEAN_GAP_MS)
    return [IDLE, { is: 'line_feed' }];

  const run = state.is === 'running' && gap <= MAX_GAP_MS ? state : null;
  if (suffix && run) {
    const { typed, physical, followsTyping, firstAt } = run;
    const { length } = physical;
    if (length >= MIN_LENGTH && (at - firstAt) / length <= MAX_MEAN_GAP_MS) {
      const burst = { typed, physical, followsTyping };
      return [
        { is: 'ended', lastAt: at },
        { is: 'burst', burst, suffix },
      ];
    }
  }

  const added = suffix ? null : charactersOf(stroke);
  if (!added) return [IDLE, { is: 'other' }];
  if (!run) {
    const followsTyping = state.is === 'running' && gap < QUIET_MS;
    return [{ is: 'running', ...added, followsTyping, firstAt: at, lastAt: at }, { is: 'first' }];
  }
  // Past the limit the keys are dropped, and the Enter is still caught.
  const extend = (text: string, more: string): string => (text + more).slice(0, MAX_LENGTH);
  const typed = extend(run.typed, added.typed);
  return [
    { ...run, typed, physical: extend(run.physical, added.physical), lastAt: at },
    { is: 'next' },
  ];
}
