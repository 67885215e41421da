import './settings.css';
import { Fragment, type ReactNode } from 'react';
import { useMay } from '../staff/session.ts';
import { NotForThisRole } from '../staff/who.tsx';
import { hrefOf, keepInView, useRoute } from '../ui/index.ts';
import { GROUPS, SECTIONS } from './sections.ts';

export function Settings(): ReactNode {
  const [, path] = useRoute();
  const may = useMay();
  const allowed = SECTIONS.filter(({ needs }) => may(needs ?? 'change_settings'));
  const current = SECTIONS.find((section) => section.path === path) ?? allowed[0] ?? SECTIONS[0];
  return (
    <div className="split">
      <nav className="settings-nav" aria-label="Sections">
        <h1>Settings</h1>
        {allowed.map((section, index) => (
          <Fragment key={section.path}>
            {section.group !== allowed[index - 1]?.group && <small>{GROUPS[section.group]}</small>}
            <a
              ref={section === current ? keepInView : null}
              href={hrefOf(`settings/${section.path}`)}
              aria-current={section === current ? 'page' : undefined}
            >
              {section.label}
            </a>
          </Fragment>
        ))}
      </nav>
      <div key={current.path} className="page">
        <div className="stack readable">
          {allowed.includes(current) ? <current.View /> : <NotForThisRole label={current.label} />}
        </div>
      </div>
    </div>
  );
}
