import { Camera as CameraIcon, FolderOpen, Trash2 } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import type { Profile } from '../customers/shapes.ts';
import { call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { Button, ConfirmButton, DialogButton, useAction } from '../ui/index.ts';
import { Avatar } from './avatar.tsx';
import { Camera } from './camera.tsx';
import { FILE_TYPES, MAX_FILE_MB, shrinkFile } from './shrink.ts';

function PhotoChoices({ customerId, name }: { customerId: string; name: string }): ReactNode {
  const hasPhoto = Boolean(useStation('memberDetails.photo', { customerId }).data);
  const [isFilming, setFilming] = useState(false);
  const chooser = useRef<HTMLInputElement>(null);
  const { isBusy, run } = useAction();

  async function save(image: string | null): Promise<void> {
    await call('memberDetails.setPhoto', { customerId, image });
    setFilming(false);
  }

  if (isFilming) return <Camera onTaken={save} onBack={() => setFilming(false)} />;
  return (
    <>
      <div className="photo-frame">
        <Avatar customerId={customerId} name={name} />
      </div>
      <div className="cluster photo-choices">
        <Button icon={CameraIcon} onPress={() => run(() => setFilming(true))}>
          Use the camera
        </Button>
        <Button icon={FolderOpen} aria-busy={isBusy} onPress={() => chooser.current?.click()}>
          Choose a file
        </Button>
        {hasPhoto && (
          <ConfirmButton
            icon={Trash2}
            aria-label="Remove the photo"
            question="Remove the photo?"
            consequence="It is erased for good."
            confirm="Remove"
            action={() => save(null)}
          />
        )}
      </div>
      <small className="photo-choices">JPEG, PNG or WebP, up to {MAX_FILE_MB} MB.</small>
      <input
        ref={chooser}
        hidden
        type="file"
        accept={FILE_TYPES.join()}
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          if (file) run(async () => save(await shrinkFile(file)));
          // Or choosing the same file again would not count as a change.
          target.value = '';
        }}
      />
    </>
  );
}

export function PhotoButton({ customer }: { customer: Profile }): ReactNode {
  const person = { customerId: customer.id, name: customer.name || customer.company };
  if (customer.isErased) return <Avatar {...person} />;
  return (
    <DialogButton
      look="bare"
      className="photo-button"
      title={`Photo of ${customer.label}`}
      dialog={<PhotoChoices {...person} />}
    >
      <Avatar {...person} />
      <CameraIcon aria-hidden />
      <span className="unseen">Change the photo</span>
    </DialogButton>
  );
}
