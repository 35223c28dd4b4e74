import { LogOut } from 'lucide-preact';
import type { VNode } from 'preact';
import { needsAttention } from '../model/events.ts';
import { logOut } from '../redfish/client.ts';
import { log, sensors } from '../redfish/machine.ts';
import { session } from '../redfish/session.ts';
import { linkTo, place } from '../router.ts';
import { Badge } from '../widgets/status.tsx';
import { type Page, SECTIONS } from './pages.ts';
import { ThemeChoice } from './theme.tsx';

/** How many things on a page need attention. */
const COUNTS: Record<string, () => number | undefined> = {
  sensors: () => sensors.data.value?.filter(({ Status }) => Status.Health !== 'OK').length,
  events: () => log.data.value?.filter(needsAttention).length,
};

/** `onLeave` is called when a link is followed, also to the page that is open. */
export function Navigation({ onLeave }: { onLeave?: () => void }): VNode {
  function linkFor({ id, title, icon: Icon }: Page): VNode {
    const count = COUNTS[id]?.();
    return (
      <a
        key={id}
        href={linkTo(id)}
        aria-current={place.value.page === id && 'page'}
        onClick={onLeave}
      >
        <Icon />
        <span class="grow">{title}</span>
        {count ? <Badge tone="Warning">{count}</Badge> : null}
      </a>
    );
  }

  return (
    <nav class="navigation" aria-label="Pages">
      <div class="brand">
        <img src="/icon.svg" alt="" width="34" height="34" />
        <div class="grow">
          <strong>Pilotlight</strong>
          <small class="clipped">{location.host}</small>
        </div>
      </div>
      {Object.entries(SECTIONS).map(([section, pages]) => (
        <div key={section} class="section">
          <small>{section}</small>
          {pages.map(linkFor)}
        </div>
      ))}
      <div class="account">
        <ThemeChoice />
        <div class="row">
          <div class="grow">
            <strong>{session.value?.user}</strong>
            <small>{session.value?.role}</small>
          </div>
          <button type="button" class="quiet" onClick={logOut}>
            <LogOut /> Log out
          </button>
        </div>
      </div>
    </nav>
  );
}
