import { Refusal } from '../../base/refusal.ts';
import type { AttentionItem } from '../attention/index.ts';
import type { WithHub } from '../hub/index.ts';

/** A problem that every register lists, and whose buttons move money. They must answer at once. */
export interface SharedProblem extends AttentionItem {
  readonly claims: readonly string[];
  /** Its buttons work while the hub is out of reach, because doing it twice is caught later. */
  readonly worksApart?: boolean;
}

/** Makes each button take its claim and look again, so that two managers cannot both settle a problem. */
export function settledOnce({ hub }: WithHub, source: () => SharedProblem[]): AttentionItem[] {
  function settle(
    { key, title, claims, worksApart }: SharedProblem,
    label: string,
  ): Promise<void> | void {
    return hub.claim(claims, 'the same order or card', (standing) => {
      if (standing === 'apart' && !worksApart)
        throw new Refusal(
          'apart',
          'The other registers cannot be reached, and one may have settled this already. It will wait here until they can.',
        );
      const fresh = source().find((problem) => problem.key === key && problem.title === title);
      const action = fresh?.actions.find((candidate) => candidate.label === label);
      if (!action?.run)
        throw new Refusal('already_resolved', 'This has changed or is already resolved.');
      return action.run();
    });
  }

  return source().map((problem) => ({
    ...problem,
    actions: problem.actions.map((action) =>
      action.run ? { ...action, run: () => settle(problem, action.label) } : action,
    ),
  }));
}
