// A place is `#/page` or `#/page/item`, so the server needs to know no page by name.

import { type Signal, signal } from '@preact/signals';

interface Place {
  page: string;
  item: string;
}

function currentPlace(): Place {
  const [page, ...rest] = location.hash.slice('#/'.length).split('/');
  try {
    return { page: page || 'overview', item: decodeURIComponent(rest.join('/')) };
  } catch {
    return { page: page || 'overview', item: '' };
  }
}

export const place: Signal<Place> = signal(currentPlace());

addEventListener('hashchange', () => {
  place.value = currentPlace();
});

export const linkTo = (page: string, item?: string): string =>
  item ? `#/${page}/${item.split('/').map(encodeURIComponent).join('/')}` : `#/${page}`;
