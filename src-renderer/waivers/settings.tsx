import './waivers.css';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { type OutputOf, call } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  Check,
  DialogButton,
  Form,
  Loaded,
  Notice,
  Row,
  Section,
  TextArea,
  TextField,
  useFields,
} from '../ui/index.ts';

type Waiver = OutputOf<'waivers.settings'>['waivers'][number];

function WordingForm({ latest }: { latest?: Waiver['versions'][number] }): ReactNode {
  const { values, bind } = useFields({
    title: latest?.title ?? '',
    text: latest?.text ?? '',
    mustSignAgain: false,
  });
  const effect = values.mustSignAgain
    ? 'Nobody is checked in until they have signed this version.'
    : 'Earlier signatures still count. Only those who have yet to sign get this version.';
  return (
    <Form
      submit={`Publish version ${(latest?.number ?? 0) + 1}`}
      done="Waiver published"
      action={() => call('waivers.publish', { ...values, waiverId: latest?.waiverId })}
    >
      <TextField label="Title" {...bind('title')} />
      <TextArea rows={10} label="Text" {...bind('text')} />
      {latest && <Check label="Everyone must sign again" {...bind('mustSignAgain')} />}
      <p className="muted">
        {latest ? effect : 'From now on, nobody is checked in until they have signed it.'}
      </p>
    </Form>
  );
}

function Versions({ versions }: Pick<Waiver, 'versions'>): ReactNode {
  const { date } = useShop();
  return versions.map(({ id, number, publishedAt, mustSignAgain, title, text }, index) => (
    <details key={id} className="waiver-text" open={index === 0}>
      <summary>
        {dotted(`Version ${number}`, date(publishedAt), mustSignAgain && 'to be signed again')}
      </summary>
      <h3>{title}</h3>
      <p>{text}</p>
    </details>
  ));
}

function WaiverRow({ id, isRequired, versions }: Waiver): ReactNode {
  const [latest] = versions;
  return (
    <Row
      title={latest.title}
      detail={dotted(`Version ${latest.number}`, isRequired ? 'required' : 'not required')}
    >
      <DialogButton wide title="Edit the waiver" dialog={<WordingForm latest={latest} />}>
        Edit
      </DialogButton>
      <DialogButton wide title="Versions" dialog={<Versions versions={versions} />}>
        Versions
      </DialogButton>
      <ActionButton
        action={() => call('waivers.require', { waiverId: id, isRequired: !isRequired })}
      >
        {isRequired ? 'Stop requiring' : 'Require'}
      </ActionButton>
    </Row>
  );
}

function AgeForm({ saved }: { saved: number }): ReactNode {
  const { values, bind } = useFields({ age: String(saved) });
  return (
    <Form submit="Save" done="Age saved" action={() => call('waivers.setAdultAge', values)}>
      <TextField
        inputMode="numeric"
        label="Members sign for themselves from age"
        {...bind('age')}
      />
    </Form>
  );
}

export function WaiverSettings(): ReactNode {
  const add = (
    <DialogButton wide icon={Plus} title="New waiver" dialog={<WordingForm />}>
      New waiver
    </DialogButton>
  );
  return (
    <Loaded query={useStation('waivers.settings')}>
      {({ waivers, adultAge }) => (
        <>
          <Section title="Waivers" about="What everyone signs before they check in." actions={add}>
            {!waivers.some(({ isRequired }) => isRequired) && (
              <Notice>No waiver is required, so nobody is turned away for lack of one.</Notice>
            )}
            {waivers.length > 0 && (
              <ul>
                {waivers.map((waiver) => (
                  <WaiverRow key={waiver.id} {...waiver} />
                ))}
              </ul>
            )}
          </Section>
          <Section
            title="Minors"
            about="A parent or guardian signs for anyone younger. On reaching this age, they sign again themselves."
          >
            <AgeForm saved={adultAge} />
          </Section>
        </>
      )}
    </Loaded>
  );
}
