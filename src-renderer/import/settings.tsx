import './import.css';
import { type ReactNode, useState } from 'react';
import { useStation } from '../station/queries.ts';
import { Loaded, Notice, Section, useAction, useStore } from '../ui/index.ts';
import { ChooseFile } from './choose-file.tsx';
import { sendFile, sentSoFar } from './send.ts';
import type { Import } from './shapes.ts';
import { AnswerAgain, Asking, Done, Preview, PutAway } from './stages.tsx';

function Working(props: {
  job: Import;
  doing: string;
  progress?: number;
  canCancel: boolean;
}): ReactNode {
  const { job, doing, progress, canCancel } = props;
  return (
    <Section
      title={job.fileName}
      about="You can go on selling meanwhile."
      actions={canCancel && <PutAway job={job} />}
    >
      <label className="progress">
        {doing}
        <progress value={progress} />
      </label>
    </Section>
  );
}

export function ImportSettings(): ReactNode {
  const sent = useStore(sentSoFar);
  const [problem, setProblem] = useState<string | null>(null);
  const { run } = useAction(setProblem);
  const chooser = (
    <ChooseFile problem={problem} onFile={(kind, file) => run(() => sendFile(kind, file))} />
  );

  function stageOf(job: Import | null): ReactNode {
    switch (job?.stage) {
      case undefined:
        return chooser;
      case 'receiving':
        // With nothing being sent, it broke off, or the window was reloaded.
        return sent === null ? (
          chooser
        ) : (
          <Working job={job} doing="Opening the file…" progress={sent} canCancel />
        );
      case 'reading':
        return <Working job={job} doing="Reading the file…" canCancel />;
      case 'question':
        return <Asking job={job} />;
      case 'preview':
        return <Preview job={job} />;
      case 'importing':
        return (
          <Working job={job} doing="Importing…" progress={job.progress} canCancel={job.canCancel} />
        );
      case 'done':
        return <Done job={job} />;
      case 'failed':
        return (
          <Section
            title={job.fileName}
            about="Nothing was imported."
            actions={
              <>
                <AnswerAgain job={job} />
                <PutAway job={job}>Choose another file</PutAway>
              </>
            }
          >
            <Notice tone="bad">{job.problem.message}</Notice>
          </Section>
        );
    }
  }

  return <Loaded query={useStation('import.get')}>{stageOf}</Loaded>;
}
