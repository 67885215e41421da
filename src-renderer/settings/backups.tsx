import { DatabaseBackup } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type OutputOf, call } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  ConfirmButton,
  DialogButton,
  Empty,
  Form,
  Loaded,
  Notice,
  Row,
  Section,
  TextField,
} from '../ui/index.ts';

type Backups = OutputOf<'backups.get'>;

const RESTORING =
  'The shop goes back to that backup, so later sales and edits leave the ledger. The present ledger is kept beside it, no receipt number is used twice, and card payments made since are found at Stripe and listed in Attention.';

function FolderForm({ current }: { current: string }): ReactNode {
  const [folder, setFolder] = useState(current);
  return (
    <Form submit="Use this folder" action={() => call('backups.setFolder', { folder })}>
      <TextField label="Full path of the folder" value={folder} onChange={setFolder} />
    </Form>
  );
}

function RestoreForm({ hasDialogs }: { hasDialogs: boolean }): ReactNode {
  const [file, setFile] = useState('');
  const browse = hasDialogs && (
    <ActionButton action={async () => setFile((await call('backups.chooseFile')) ?? file)}>
      Browse
    </ActionButton>
  );
  return (
    <Form
      submit="Restore this file"
      isDangerous
      action={() => call('host.restore', { file })}
      aside={browse}
    >
      <TextField label="Full path of the backup" value={file} onChange={setFile} />
      <p>{RESTORING}</p>
    </Form>
  );
}

function Folder({ view }: { view: Backups }): ReactNode {
  const { folder, isDefaultFolder, onSameDisk, hasDialogs } = view;
  return (
    <Section title="Backup folder" about={<code>{folder}</code>}>
      {onSameDisk && (
        <Notice tone="warning">
          This is on the same disk as the ledger, so one failure could take both. Choose another
          drive, or a folder that is copied elsewhere.
        </Notice>
      )}
      <div className="cluster">
        {hasDialogs ? (
          <ActionButton action={() => call('backups.chooseFolder')}>Choose a folder</ActionButton>
        ) : (
          <DialogButton title="Backup folder" dialog={<FolderForm current={folder} />}>
            Choose a folder
          </DialogButton>
        )}
        {!isDefaultFolder && (
          <ActionButton action={() => call('backups.setFolder', { folder: null })}>
            Use the default
          </ActionButton>
        )}
      </div>
    </Section>
  );
}

function BackupRow({ backup }: { backup: Backups['backups'][number] }): ReactNode {
  const { moment, number } = useShop();
  const { file, at, kind, bytes } = backup;
  const size = `${number(Math.ceil(bytes / 100_000) / 10)} MB`;
  return (
    <Row
      title={moment(at)}
      detail={dotted(kind === 'manual' ? 'Made on request' : 'Automatic', size)}
    >
      <ConfirmButton
        question={`Restore the backup of ${moment(at)}?`}
        consequence={RESTORING}
        confirm="Restore this backup"
        action={() => call('host.restore', { file })}
      >
        Restore
      </ConfirmButton>
    </Row>
  );
}

function Copies({ view }: { view: Backups }): ReactNode {
  const { moment } = useShop();
  const { backups, failure, running, hasDialogs } = view;
  const actions = (
    <>
      <DialogButton title="Restore from a file" dialog={<RestoreForm hasDialogs={hasDialogs} />}>
        Restore a file
      </DialogButton>
      <ActionButton look="primary" action={() => call('backups.now')}>
        Back up now
      </ActionButton>
    </>
  );
  const about = running
    ? 'Backing up. Sales carry on meanwhile.'
    : 'Made and checked every hour in which something changed.';
  return (
    <Section title="Backups" about={about} actions={actions}>
      {failure && (
        <Notice tone="bad">
          The backup of {moment(failure.at)} failed. {failure.message}
        </Notice>
      )}
      {backups.length === 0 ? (
        <Empty icon={DatabaseBackup} title="No backups in this folder yet" />
      ) : (
        <ul>
          {backups.map((backup) => (
            <BackupRow key={backup.file} backup={backup} />
          ))}
        </ul>
      )}
    </Section>
  );
}

export function BackupSettings(): ReactNode {
  const query = useStation('backups.get');
  const restored = useStation('host.get').data?.restored;
  return (
    <>
      {restored && (
        <Notice tone="good">
          The backup was restored.{' '}
          {restored.keptAs && (
            <>
              The ledger that it replaced is kept as <code>{restored.keptAs}</code>
            </>
          )}
        </Notice>
      )}
      <Loaded query={query}>
        {(view) => (
          <>
            <Folder view={view} />
            <Copies view={view} />
          </>
        )}
      </Loaded>
    </>
  );
}
