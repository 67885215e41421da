import {
  CircleArrowRight,
  CircleCheck,
  CircleQuestionMark,
  CircleX,
  DoorOpen,
  type LucideIcon,
  TriangleAlert,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { CustomerPicker } from '../customers/picker.tsx';
import { call } from '../station/client.ts';
import { counted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { ActionArea, DialogButton, Empty, Loaded, type Tone, tell, useStore } from '../ui/index.ts';
import { Actions, NextStep } from './actions.tsx';
import { Face } from './face.tsx';
import { type DeskView, type Subject, show, shown } from './shown.ts';

interface CardProps {
  readonly tone: Tone;
  readonly icon: LucideIcon;
  readonly headline: string;
  readonly title: string;
  readonly face?: ReactNode;
  readonly button?: ReactNode;
  readonly children?: ReactNode;
}

function Card({ tone, icon: Icon, headline, title, face, button, children }: CardProps): ReactNode {
  return (
    <div className="desk-card" data-tone={tone}>
      {face}
      <div className="desk-answer" role="status" aria-label={headline}>
        <p className="desk-headline">
          <Icon aria-hidden />
          {headline}
        </p>
        <h2>{title}</h2>
        {children}
      </div>
      {button}
    </div>
  );
}

function Figures({ figures }: { figures: NonNullable<DeskView['figures']> }): ReactNode {
  const { money, number } = useShop();
  const { visits, guests, classes, waiver, owes } = figures;
  const tiles = [
    {
      label: 'Visits this month',
      value: number(visits),
      aside: guests > 0 && `+ ${counted(guests, 'guest')}`,
    },
    classes && {
      label: 'Classes left',
      value: `${classes.left} of ${classes.total}`,
      isAmiss: classes.left === 0,
    },
    waiver && { label: 'Waiver', value: waiver.state, isAmiss: !waiver.isMet },
    { label: 'Owes', value: money(owes), isAmiss: owes > 0 },
  ].flatMap((tile) => tile ?? []);
  return (
    <dl className="desk-figures">
      {tiles.map(({ label, value, aside, isAmiss }) => (
        <div key={label} className="panel" data-tone={isAmiss ? 'warning' : undefined}>
          <dt>{label}</dt>
          <dd>
            {value} {aside && <small>{aside}</small>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

function lookOf({ is, caution }: DeskView): Pick<CardProps, 'tone' | 'icon'> {
  if (is === 'refused') return { tone: 'bad', icon: CircleX };
  if (is === 'ready') return { tone: 'neutral', icon: CircleArrowRight };
  return caution ? { tone: 'warning', icon: TriangleAlert } : { tone: 'good', icon: CircleCheck };
}

function Person({ subject, isRepeat }: { subject: Subject; isRepeat?: boolean }): ReactNode {
  const { time } = useShop();
  return (
    <Loaded query={useStation('frontDesk.look', subject)}>
      {(view) => (
        <>
          <Card
            {...lookOf(view)}
            headline={view.headline}
            title={view.customer?.label ?? 'Guest'}
            face={<Face customer={view.customer} />}
            button={<NextStep view={view} />}
          >
            <p>{view.detail}</p>
            {view.caution && <p className="desk-caution">{view.caution}</p>}
            {isRepeat && view.visit && (
              <p className="desk-caution">In since {time(view.visit.at)}, and counted once</p>
            )}
          </Card>
          {view.figures && <Figures figures={view.figures} />}
          <Actions view={view} />
        </>
      )}
    </Loaded>
  );
}

function Unknown({ code, formerHolder }: { code: string; formerHolder: string | null }): ReactNode {
  // Words are a name that found nobody. A tag has a digit in it, or at least no small letters.
  const isTag = /^\S+$/.test(code) && /\d|^\P{Ll}+$/u.test(code);

  async function choose(customer: { id: string; label: string }): Promise<void> {
    if (isTag) {
      await call('tags.link', { customerId: customer.id, code });
      tell(`Tag linked to ${customer.label}`);
    }
    show({ is: 'person', subject: { customerId: customer.id } });
  }

  const picker = (
    <DialogButton
      look="primary"
      large
      title={isTag ? `Whose tag is ${code}?` : 'Find or add a customer'}
      dialog={<CustomerPicker typed={isTag ? '' : code} onPick={choose} />}
    >
      {isTag ? 'Link it to a member' : 'Add a customer'}
    </DialogButton>
  );
  const headline = formerHolder ? 'Removed tag' : isTag ? 'Unknown tag' : 'Nobody found';
  return (
    <Card tone="bad" icon={CircleQuestionMark} headline={headline} title={code} button={picker}>
      {formerHolder && <p>It was {formerHolder}’s, and may have been lost.</p>}
      {!formerHolder && <p>{isTag ? 'Nobody has this tag.' : 'No customer has this name.'}</p>}
    </Card>
  );
}

/** The latest answer. Each is drawn afresh, so that a second scan is seen to have been read. */
export function LatestAnswer(): ReactNode {
  const latest = useStore(shown);
  if (!latest) {
    return (
      <Empty icon={DoorOpen} title="Ready for the next arrival">
        Scan a tag or a printed card, or type a name or phone number.
      </Empty>
    );
  }
  return (
    <ActionArea key={latest.turn}>
      {latest.is === 'person' && <Person {...latest} />}
      {latest.is === 'unknown' && <Unknown {...latest} />}
      {latest.is === 'trouble' && (
        <Card tone="bad" icon={CircleX} headline="Not recorded" title="Try again">
          <p>{latest.message}</p>
        </Card>
      )}
    </ActionArea>
  );
}
