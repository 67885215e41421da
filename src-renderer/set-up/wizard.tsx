import './set-up.css';
import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { openShop } from '../settings/shops.tsx';
import { useMay } from '../staff/session.ts';
import { ActionButton } from '../ui/index.ts';

const STEPS = ['Shop', 'Stripe key', 'Card reader'];

export function Wizard(props: {
  title: string;
  step: number;
  banner?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const { title, step, banner, children } = props;
  const may = useMay();
  return (
    <main className="set-up">
      {banner}
      <div className="stack readable">
        <div className="heading">
          <h1>{title}</h1>
          {may('change_settings') && (
            <ActionButton look="quiet" icon={ArrowLeft} action={() => openShop('practice')}>
              Back to practice
            </ActionButton>
          )}
        </div>
        <ol className="set-up-steps" aria-label="Steps">
          {STEPS.map((label, index) => (
            <li key={label} data-reached={index <= step} aria-current={index === step && 'step'}>
              {index + 1}. {label}
            </li>
          ))}
        </ol>
        {children}
      </div>
    </main>
  );
}
