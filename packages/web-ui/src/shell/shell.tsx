import { useSignal, useSignalEffect } from '@preact/signals';
import { Compass, Menu, Power, Search } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { formatTime } from '../model/format.ts';
import { overallHealth } from '../model/health.ts';
import { POWER_STATES } from '../model/power.ts';
import { followMachine, protocols, system } from '../redfish/machine.ts';
import { connection, isCutOff } from '../redfish/stream.ts';
import { linkTo, place } from '../router.ts';
import { Confirmation, Dialog } from '../widgets/dialog.tsx';
import { Empty } from '../widgets/layout.tsx';
import { HealthIcon, Notice } from '../widgets/status.tsx';
import { Toasts } from '../widgets/toasts.tsx';
import { Jump } from './jump.tsx';
import { Navigation } from './navigation.tsx';
import { PAGES, type Page } from './pages.ts';

const HEALTH_WORDS = {
  OK: 'Healthy',
  Warning: 'Warning',
  Critical: 'Critical',
  Unknown: 'Unknown',
};

const NotFound = (): VNode => (
  <Empty icon={Compass}>
    There is no such page. Start from the <a href={linkTo('overview')}>overview</a>.
  </Empty>
);

const currentPage = (): Pick<Page, 'title' | 'view'> =>
  PAGES.find(({ id }) => id === place.value.page) ?? { title: 'Not found', view: NotFound };

function Vitals(): VNode {
  const health = overallHealth.value ?? 'Unknown';
  const power = isCutOff() ? undefined : system.data.value?.PowerState;

  return (
    <>
      <a class="pill" href={linkTo('overview')} aria-label={`Health: ${HEALTH_WORDS[health]}`}>
        <HealthIcon health={health} />
        <span>{HEALTH_WORDS[health]}</span>
      </a>
      {power && (
        <a class="pill" href={linkTo('power')} aria-label={`Power: ${POWER_STATES[power]}`}>
          <Power class="toned" data-tone={power === 'Off' ? 'Unknown' : 'OK'} />
          {POWER_STATES[power]}
        </a>
      )}
    </>
  );
}

function ConnectionBanner(): VNode | null {
  const link = connection.value;
  if (link.state === 'polling') {
    return (
      <Notice tone="Warning">
        <strong>Live updates are off,</strong> so this page is read again every few seconds.{' '}
        {link.reason}
      </Notice>
    );
  }
  if (link.state === 'paused') {
    return <Notice>This tab is paused, as others have the BMC open. Click in it to go on.</Notice>;
  }
  if (link.state !== 'lost') return null;
  return (
    <Notice tone="Critical">
      <strong>The BMC is unreachable</strong> since {formatTime(link.since)}, and what you see is
      from before. It may be rebooting; the console reconnects by itself. If its address or
      certificate has changed, open it anew.
    </Notice>
  );
}

/** The terminal keeps its keys to itself, so these never take one from the host. */
function isJumpKey({ key, ctrlKey, metaKey, target }: KeyboardEvent): boolean {
  if (document.querySelector('dialog')) return false;
  if (ctrlKey || metaKey) return key === 'k';
  return key === '/' && !(target as Element).matches('input, textarea, select');
}

export function Shell(): VNode {
  const overlay = useSignal<'jump' | 'menu'>();
  const heading = useRef<HTMLHeadingElement>(null);
  const { page } = place.value;
  const { title, view: View } = currentPage();
  const show = (name?: 'jump' | 'menu') => (): void => {
    overlay.value = name;
  };

  useEffect(followMachine, []);

  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      if (!isJumpKey(event)) return;
      event.preventDefault();
      overlay.value = 'jump';
    }
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);

  useSignalEffect(() => {
    const health = overallHealth.value ?? 'OK';
    const host = protocols.data.value?.HostName ?? 'Pilotlight';
    document.title = `${health === 'OK' ? '' : `${health}: `}${currentPage().title} · ${host}`;
  });

  // As after loading a page: a screen reader says where it is, and Tab starts from the top.
  useLayoutEffect(() => {
    scrollTo(0, 0);
    heading.current?.focus();
  }, [page]);

  return (
    <div class="shell" data-cut-off={isCutOff()}>
      <Navigation />
      <main>
        <div class="top">
          <header>
            <button type="button" class="quiet icon menu" aria-label="Menu" onClick={show('menu')}>
              <Menu />
            </button>
            <h1 ref={heading} class="grow clipped" tabIndex={-1}>
              {title}
            </h1>
            <button type="button" class="pill go" aria-label="Go to" onClick={show('jump')}>
              <Search />
              <span>Go to</span>
              <kbd>/</kbd>
            </button>
            <Vitals />
          </header>
          <ConnectionBanner />
        </div>
        <div class="page">
          <View />
        </div>
      </main>

      {overlay.value === 'jump' && <Jump onClose={show()} />}
      {overlay.value === 'menu' && (
        <Dialog title="Menu" class="drawer" onClose={show()}>
          <Navigation onLeave={show()} />
        </Dialog>
      )}
      <Confirmation />
      <Toasts />
    </div>
  );
}
