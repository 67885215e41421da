import { setFlagsFromString } from 'node:v8';

/**
 * With memory to spare, V8 lets garbage grow to several times the live heap, and a till runs for
 * weeks. Call it once the shop is open: cached code is refused after a flag has changed.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=30');
  setFlagsFromString('--semi-space-growth-factor=1');
}
