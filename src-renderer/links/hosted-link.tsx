import './links.css';
import { ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import { PracticePhone } from '../practice/practice-phone.tsx';
import { useShop } from '../station/shop.tsx';
import { CopyField, DialogButton, QrCode } from '../ui/index.ts';

/** Opens one of Stripe's pages in this computer's browser. The practice shop's open on its phone. */
function OpenLinkButton({ url, children }: { url: string; children: string }): ReactNode {
  if (useShop().shop.mode === 'practice') {
    return (
      <DialogButton icon={ExternalLink} title="Stripe’s page" dialog={<PracticePhone url={url} />}>
        {children}
      </DialogButton>
    );
  }
  return (
    <a className="button" data-look="plain" href={url} target="_blank" rel="noreferrer">
      <ExternalLink aria-hidden />
      {children}
    </a>
  );
}

/** One of Stripe's pages, to scan, copy or open here. Its children are more buttons. */
export function HostedLink(props: { url: string; open?: string; children?: ReactNode }): ReactNode {
  const { url, open = 'Open on this computer', children } = props;
  return (
    <div className="hosted-link">
      <QrCode value={url} label="QR code of the link" />
      <CopyField key={url} label="Web address" value={url} />
      <div className="cluster">
        <OpenLinkButton url={url}>{open}</OpenLinkButton>
        {children}
      </div>
    </div>
  );
}
