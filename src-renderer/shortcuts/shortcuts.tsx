import './shortcuts.css';
import { Keyboard, MonitorUp } from 'lucide-react';
import { Fragment, type ReactNode, useEffect, useEffectEvent } from 'react';
import { openDisplay } from '../display/open.ts';
import { SCREENS, type Screen } from '../frame/screens.ts';
import { TENDERS } from '../pay/tenders.ts';
import { useMay } from '../staff/session.ts';
import { ActionButton, DialogButton, goTo, useKey } from '../ui/index.ts';

type Entries = readonly (readonly [keys: string, does: string])[];

// None is a character, since a scanner types those.
const groupsFor = (screens: readonly Screen[]): readonly (readonly [title: string, Entries])[] => [
  [
    'Anywhere',
    [
      ['F1', 'Show this sheet'],
      ['F3', 'Search or scan, on Sell'],
      ['F12', 'Lock, or switch staff'],
      ['Esc', 'Close a dialog'],
    ],
  ],
  ['Screens', screens.map(({ label }, index) => [`Ctrl+${index + 1}`, label])],
  [
    'Sell',
    [
      ['↑ ↓', 'Choose among the matches'],
      ['Enter', 'Add the match, or start a new sale'],
      ['F2', 'Pay'],
      ['F4', 'Change the latest line'],
      ['F5', 'Discount the sale'],
      ['F9', 'Choose the customer'],
      ['F10', 'Park the sale'],
    ],
  ],
  [
    'Pay',
    [
      ...TENDERS.flatMap(({ shortcut, label }) => (shortcut ? [[shortcut, label] as const] : [])),
      ['Esc', 'Cancel the card, or go back'],
    ],
  ],
];

function Sheet({ screens }: { screens: readonly Screen[] }): ReactNode {
  return (
    <>
      <div className="shortcuts">
        {groupsFor(screens).map(([title, entries]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {entries.map(([keys, does]) => (
                <Fragment key={keys}>
                  <dt>
                    <kbd>{keys}</kbd>
                  </dt>
                  <dd>{does}</dd>
                </Fragment>
              ))}
            </dl>
          </section>
        ))}
      </div>
      <p className="muted">A scanner works on every screen, wherever the cursor is.</p>
    </>
  );
}

function goToNumbered(event: KeyboardEvent, screens: readonly Screen[]): void {
  // By the key's place, since a French keyboard has its digits under Shift.
  const screen = screens[Number(/^Digit(\d)$/.exec(event.code)?.[1]) - 1];
  if (!screen || !event.ctrlKey || event.altKey || document.querySelector('dialog[open]')) return;
  event.preventDefault();
  goTo(screen.path);
}

/** The keys that work on every screen, and the button that lists them all. */
export function Shortcuts(): ReactNode {
  const may = useMay();
  const screens = SCREENS.filter(({ needs }) => may(needs)).slice(0, 9);
  const onKey = useEffectEvent((event: KeyboardEvent) => goToNumbered(event, screens));
  useKey('F3', () => {
    goTo('sell');
    document.querySelector<HTMLElement>('[aria-keyshortcuts="F3"]')?.focus();
  });
  useEffect(() => {
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, []);
  return (
    <>
      <ActionButton
        look="bare"
        icon={MonitorUp}
        aria-label="Customer display"
        title="Open the customer display"
        action={openDisplay}
      />
      <DialogButton
        wide
        look="bare"
        icon={Keyboard}
        shortcut="F1"
        title="Keyboard shortcuts"
        dialog={<Sheet screens={screens} />}
      >
        <span className="unseen">Keyboard shortcuts</span>
      </DialogButton>
    </>
  );
}
