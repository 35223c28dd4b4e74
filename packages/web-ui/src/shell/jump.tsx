import { useSignal } from '@preact/signals';
import { Activity, Boxes, type LucideIcon } from 'lucide-preact';
import type { TargetedKeyboardEvent, VNode } from 'preact';
import { matches } from '../model/format.ts';
import { pathOf } from '../model/health.ts';
import { kindOf } from '../model/sensors.ts';
import { assembly, sensors } from '../redfish/machine.ts';
import { linkTo } from '../router.ts';
import { Dialog } from '../widgets/dialog.tsx';
import { SearchBox } from '../widgets/layout.tsx';
import { PAGES } from './pages.ts';

interface Destination {
  title: string;
  kind: string;
  icon: LucideIcon;
  href: string;
}

const destinations = (): Destination[] => [
  ...PAGES.map(({ id, title, icon }) => ({ title, kind: 'Page', icon, href: linkTo(id) })),
  ...(sensors.data.value ?? []).map((sensor) => ({
    title: sensor.Name,
    kind: `${kindOf(sensor)} sensor`,
    icon: Activity,
    href: linkTo('sensors', sensor.Id),
  })),
  ...(assembly.data.value?.Assemblies ?? []).map((part) => ({
    title: part.Name,
    kind: 'Part',
    icon: Boxes,
    href: linkTo('inventory', pathOf(part)),
  })),
];

/** The arrows move the focus itself through the results, and Enter in the box takes the first. */
function steer(event: TargetedKeyboardEvent<HTMLElement>): void {
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>('input, a')];
  const at = stops.indexOf(event.target as HTMLElement);

  if (event.key === 'ArrowDown') stops[(at + 1) % stops.length]?.focus();
  else if (event.key === 'ArrowUp') stops.at(at - 1)?.focus();
  else if (event.key === 'Enter' && at === 0) stops[1]?.click();
  else return;
  event.preventDefault();
}

/** Finds a page, a sensor or a part by its name. */
export function Jump({ onClose }: { onClose(): void }): VNode {
  const search = useSignal('');
  const found = destinations()
    .filter(({ title, kind, href }) => matches(search.value, title, kind, href.split('/').at(-1)))
    .slice(0, PAGES.length);

  return (
    <Dialog title="Go to" class="jump" onClose={onClose}>
      <search class="stack" onKeyDown={steer}>
        <SearchBox label="A page, a sensor or a part" text={search} />
        <div>
          {found.map(({ title, kind, icon: Icon, href }) => (
            <a key={href} class="row" href={href} onClick={onClose}>
              <Icon />
              <span class="grow clipped">{title}</span>
              <small>{kind}</small>
            </a>
          ))}
          {found.length === 0 && <p class="muted">Nothing has that name.</p>}
        </div>
      </search>
    </Dialog>
  );
}
