import { type RefObject, useEffect, useEffectEvent, useRef } from 'react';
import { createStore } from './store.ts';

export interface Scan {
  /** The likeliest reading. */
  readonly code: string;
  /** The other one, when the scanner and the computer may disagree about the keyboard's layout. */
  readonly otherReading?: string;
}

interface Claim {
  readonly element: Element;
  readonly take: (scan: Scan) => void;
}

const claims = new Set<{ ref: RefObject<Element | null>; take: Claim['take'] }>();

/**
 * Put the ref on a field, and scans go to `onScan` in place of the sale for as long as it shows,
 * wherever the focus is. The scan's keys and its Enter never reach the field.
 */
export function useScan<Field extends Element = HTMLInputElement>(
  onScan: (scan: Scan) => void,
): RefObject<Field | null> {
  const ref = useRef<Field>(null);
  const take = useEffectEvent(onScan);
  useEffect(() => {
    const claim = { ref, take: (scan: Scan) => take(scan) };
    claims.add(claim);
    return () => void claims.delete(claim);
  }, []);
  return ref;
}

/** The claim nearest to the focus. One that lies under an open dialog does not count. */
export function nearestClaim(): Claim | undefined {
  const top = [...document.querySelectorAll('dialog[open]')].at(-1) ?? document.body;
  const { activeElement } = document;
  let around = top.contains(activeElement) ? activeElement : top;
  for (; around && top.contains(around); around = around.parentElement) {
    for (const { ref, take } of claims)
      if (ref.current && around.contains(ref.current)) return { element: ref.current, take };
  }
  return undefined;
}

/**
 * Takes the keys of a scan that is still arriving back out of their field. Call it before reading a
 * field on behalf of an earlier scan.
 */
export const withdrawKeysInFlight = createStore<() => void>(() => {});

/** The last key was so recent that the next may yet show it to be part of a scan. */
export const mayBeScanning = createStore(false);
