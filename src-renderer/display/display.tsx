import { Check, Hourglass, Nfc, ScanLine, TriangleAlert } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { quantityAtPrice } from '../../src-shared/sale-wording.ts';
import type { OutputOf } from '../station/client.ts';
import { type Format, dotted, formatFor } from '../station/format.ts';
import { QrCode } from '../ui/qr-code.tsx';

export type View = OutputOf<'display.get'>;
type Sale = Extract<View['scene'], { is: 'sale' }>;

const MODES = {
  practice: { colour: 'amber', text: 'Practice: this is not a real sale' },
  test: { colour: 'blue', text: 'Test mode: this is not a real sale' },
  live: null,
};

const PROMPTS = {
  wait: { icon: Hourglass, tone: 'neutral', text: 'One moment, please' },
  present: { icon: Nfc, tone: 'good', text: 'Tap or insert your card' },
  scan: { icon: ScanLine, tone: 'good', text: 'Scan to pay' },
  declined: { icon: TriangleAlert, tone: 'warning', text: 'Please try another card' },
  approving: { icon: Hourglass, tone: 'neutral', text: 'Asking your bank' },
};

function Lines({ sale, format }: { sale: Sale; format: Format }): ReactNode {
  const latest = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (sale.lines.length > 0) latest.current?.scrollIntoView({ block: 'nearest' });
  }, [sale]);
  return (
    <ul className="display-lines" aria-label="Your items" tabIndex={0}>
      {sale.lines.map((line, index) => {
        const details = dotted(
          line.variantName,
          quantityAtPrice(line, format),
          line.discount > 0 && `${format.money(line.discount)} off`,
        );
        return (
          <li key={index} ref={line.isLatest ? latest : null} data-latest={line.isLatest}>
            <div>
              <strong>{line.name}</strong>
              {details && <p className="muted">{details}</p>}
            </div>
            <span className="figure">{format.money(line.amount)}</span>
          </li>
        );
      })}
    </ul>
  );
}

function Bill({ sale, format: { money } }: { sale: Sale; format: Format }): ReactNode {
  const { discount, taxes, total, paid, due, cashDue, card } = sale;
  const sums = [
    discount > 0 && (['Discount', -discount] as const),
    ...taxes.map(
      ({ name, amount, isIncluded }) => [isIncluded ? `${name} (included)` : name, amount] as const,
    ),
    paid > 0 && (['Total', total] as const),
    paid > 0 && (['Paid so far', -paid] as const),
  ].filter((sum) => sum !== false);
  const prompt = card && PROMPTS[card.prompt];
  const isPart = card && card.amount !== due;
  return (
    <section className="display-bill" aria-label="Your bill">
      <div>
        {sums.map(([label, amount], index) => (
          <p key={index} className="display-sum">
            <span>{label}</span> <span className="figure">{money(amount)}</span>
          </p>
        ))}
      </div>
      <div role="status">
        <h2>{isPart ? 'On this card' : 'Amount due'}</h2>
        <BigFigure text={money(isPart ? card.amount : due)} />
        {!card && cashDue !== due && <p className="muted">{money(cashDue)} in cash</p>}
        {prompt && (
          <p className="display-prompt" data-tone={prompt.tone}>
            <prompt.icon aria-hidden /> {prompt.text}
          </p>
        )}
      </div>
    </section>
  );
}

/** As large as fits its box. */
function BigFigure({ text }: { text: string }): ReactNode {
  return (
    <p className="display-figure figure" style={{ fontSize: `min(6em, ${150 / text.length}cqw)` }}>
      {text}
    </p>
  );
}

function Scene({ scene, format }: { scene: View['scene']; format: Format }): ReactNode {
  if (scene.is === 'sale') {
    return (
      <main className="display-sale">
        {scene.card?.url ? (
          <QrCode value={scene.card.url} label="QR code of the payment link" />
        ) : (
          <Lines sale={scene} format={format} />
        )}
        <Bill sale={scene} format={format} />
      </main>
    );
  }
  if (scene.is === 'welcome') {
    return (
      <main className="display-message">
        <h2>Welcome</h2>
      </main>
    );
  }
  return (
    <main className="display-message">
      <span className="display-emblem" data-tone="good">
        <Check aria-hidden />
      </span>
      <h2>Thank you</h2>
      <p className="muted">{format.money(scene.paid)} paid</p>
      {scene.change > 0 && (
        <p className="display-change">
          Your change: <strong className="figure">{format.money(scene.change)}</strong>
        </p>
      )}
    </main>
  );
}

export function Display({ view }: { view: View | null }): ReactNode {
  if (!view?.shop) {
    return (
      <main className="display display-message">
        <h1>This display is not in use</h1>
      </main>
    );
  }
  const { shop, scene } = view;
  const mode = MODES[shop.mode];
  return (
    <div className="display">
      <header>
        <h1 className="clipped">{shop.name}</h1>
        {mode && <p data-colour={mode.colour}>{mode.text}</p>}
      </header>
      <Scene scene={scene} format={formatFor(shop)} />
    </div>
  );
}
