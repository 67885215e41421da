import { Check, Copy } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { Button } from './button.tsx';

export function CopyField({ label, value }: { label: string; value: string }): ReactNode {
  const field = useRef<HTMLInputElement>(null);
  const [isCopied, setCopied] = useState(false);

  function copy(): void {
    // If the copy fails, the text stays selected for the keyboard.
    field.current?.select();
    // Unlike the clipboard's own API, this needs no permission, and the window is granted none.
    // oxlint-disable-next-line typescript/no-deprecated
    setCopied(document.execCommand('copy'));
  }

  return (
    <div className="copy-field field">
      <input ref={field} readOnly aria-label={label} value={value} />
      <Button icon={isCopied ? Check : Copy} aria-live="polite" onPress={copy}>
        {isCopied ? 'Copied' : 'Copy'}
      </Button>
    </div>
  );
}
