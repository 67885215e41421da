/** A `ref` for the chosen entry of a list that scrolls. */
export function keepInView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}
