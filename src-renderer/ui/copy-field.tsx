import { Check, Copy } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { Button } from './button.tsx';

export function CopyField(props: {
  label: string;
  value: string;
  /** Shows all of a text that may have to be typed elsewhere. */
  wraps?: boolean;
}): ReactNode {
  const { label, value, wraps } = props;
  const Field = wraps ? 'textarea' : 'input';
  const field = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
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
      <Field ref={field} readOnly aria-label={label} value={value} />
      <Button icon={isCopied ? Check : Copy} aria-live="polite" onPress={copy}>
        {isCopied ? 'Copied' : 'Copy'}
      </Button>
    </div>
  );
}
