import type { ReactNode } from 'react';
import { ActionArea } from './action.tsx';

interface Titled {
  readonly title: string;
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

/** A whole screen under its heading. */
export function Page({ title, actions, children }: Titled): ReactNode {
  return (
    <div className="page">
      <div className="heading">
        <h1>{title}</h1>
        <div className="cluster">{actions}</div>
      </div>
      {children}
    </div>
  );
}

/** A card about one thing. Refusals of the buttons in it show at its foot. */
export function Section(props: Titled & { about?: ReactNode }): ReactNode {
  const { title, about, actions, children } = props;
  return (
    <section className="panel stack">
      <ActionArea>
        <div className="heading">
          <div>
            <h2>{title}</h2>
            {about && <p className="muted">{about}</p>}
          </div>
          {actions && <div className="cluster">{actions}</div>}
        </div>
        {children}
      </ActionArea>
    </section>
  );
}

/** One entry of a short list, in a `<ul>`. Its children are its buttons. */
export function Row(props: {
  title: ReactNode;
  detail?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <li className="row">
      <div className="row-text">
        <strong>{props.title}</strong>
        {props.detail && <small>{props.detail}</small>}
      </div>
      <div className="cluster">{props.children}</div>
    </li>
  );
}

/** Beside a list: the entry that is open, or else `prompt`. */
export function OpenEntry(props: {
  label: string;
  id: string | undefined;
  prompt: ReactNode;
  className?: string;
  children: (id: string) => ReactNode;
}): ReactNode {
  const { label, id, prompt, className = 'side', children } = props;
  return (
    <section key={id} className={className} aria-label={label} data-unchosen={!id}>
      {id ? children(id) : prompt}
    </section>
  );
}
