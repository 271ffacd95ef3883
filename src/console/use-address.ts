import { useEffect, useState } from 'preact/hooks';

const PAGES = ['live', 'settings', 'policy', 'new'] as const;
export type Page = (typeof PAGES)[number];

export interface Address {
  mission?: string;
  page: Page;
  /** Counts the user's moves, so that a form can tell a new subject from its own getting a name. */
  visit: number;
}

function read(visit: number): Address {
  const query = new URLSearchParams(location.search);
  return {
    mission: query.get('mission') || undefined,
    page: PAGES.find((page) => page === query.get('page')) ?? 'live',
    visit,
  };
}

/** With `replace`, it is the same visit under another address, and adds nothing to the browser's history. */
export type Go = (to: Partial<Omit<Address, 'visit'>>, how?: 'replace') => void;

/** The mission and the page, kept in the address, so that a reload, a link and Back all find them. */
export function useAddress(): [Address, Go] {
  const [address, setAddress] = useState(() => read(0));
  useEffect(() => {
    const follow = (): void => setAddress(({ visit }) => read(visit + 1));
    addEventListener('popstate', follow);
    return () => removeEventListener('popstate', follow);
  }, []);
  const go: Go = (to, how) => {
    const { mission, page } = { ...read(0), ...to };
    const search = `?${new URLSearchParams({ ...(mission && { mission }), ...(page !== 'live' && { page }) })}`;
    if (search === location.search) return;
    history[how ? 'replaceState' : 'pushState'](null, '', search);
    setAddress(({ visit }) => read(how ? visit : visit + 1));
  };
  return [address, go];
}
