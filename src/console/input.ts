const FOCUSABLE = 'a[href], button, input, select, textarea, summary, [tabindex="0"]';

/** For a button whose first click changes what the second of a double click would act on. */
export function singleClick(act: () => unknown): (event: MouseEvent) => void {
  return ({ detail }) => void (detail <= 1 && act());
}

/**
 * When the focused control is taken off the page, the focus goes to the nearest that stood before it, or else to the
 * page's first. Left alone, a browser drops it, and the keyboard's user has lost their place.
 */
export function keepFocus(root: HTMLElement): void {
  const controls = (): HTMLElement[] => [...root.querySelectorAll<HTMLElement>(FOCUSABLE)];
  let trail: HTMLElement[] = [];
  root.addEventListener('focusin', ({ target }) => {
    const all = controls();
    trail = all.slice(0, all.indexOf(target as HTMLElement) + 1).reverse();
  });
  new MutationObserver(() => {
    if (trail.length === 0 || trail[0].isConnected || document.activeElement !== document.body) return;
    [...trail, ...controls()]
      .find((one) => one.checkVisibility() && !one.matches(':disabled'))
      ?.focus({ preventScroll: true });
  }).observe(root, { childList: true, subtree: true });
}
