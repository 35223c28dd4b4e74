import { useSignal } from '@preact/signals';
import { Lock } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { Live, useLive } from '../redfish/live.ts';
import { system } from '../redfish/machine.ts';
import { may, session } from '../redfish/session.ts';
import type { Account } from '../redfish/types.ts';
import { ACCOUNTS } from '../redfish/uris.ts';
import { Line } from '../terminal/line.ts';
import type { Screen } from '../terminal/screen.ts';
import { PowerOn } from '../widgets/host.tsx';
import { Empty, Pending } from '../widgets/layout.tsx';
import { Badge, Notice } from '../widgets/status.tsx';

/** Those that a phone lacks, or that a browser keeps for itself. */
const KEYS = {
  Esc: '\x1b',
  Tab: '\t',
  'Ctrl-C': '\x03',
  Up: '\x1b[A',
  Down: '\x1b[B',
  F2: '\x1bOQ',
  F12: '\x1b[24~',
};

const STATES = {
  connecting: ['Unknown', 'Connecting'],
  open: ['OK', 'Connected'],
  broken: ['Warning', 'Reconnecting'],
} as const;

const Option = ({ label, set }: { label: string; set(isOn: boolean): void }): VNode => (
  <label class="check">
    <input type="checkbox" onChange={({ currentTarget }) => set(currentTarget.checked)} />
    {label}
  </label>
);

function SerialConsole(): VNode {
  const box = useRef<HTMLDivElement>(null);
  const keys = useRef<HTMLDivElement>(null);
  const screen = useSignal<Screen>();
  const hasFailed = useSignal(false);
  const line = useMemo(() => new Line(), []);

  useEffect(() => {
    async function start(): Promise<void> {
      const { Screen } = await import('../terminal/screen.ts');
      if (!box.current?.isConnected) return;

      screen.value = new Screen(box.current, {
        onKeys: (bytes) => line.send(bytes),
        onLeave: () => keys.current?.querySelector('input')?.focus(),
      });
      line.open(screen.value);
      screen.value.focus();
    }
    start().catch(() => {
      hasFailed.value = true;
    });

    return () => {
      line.close();
      screen.value?.dispose();
    };
  }, []);

  const host = system.data.value;
  const [tone, state] = STATES[line.state.value];
  if (hasFailed.value) {
    return <Notice tone="Critical">The terminal could not be loaded. Reload the page.</Notice>;
  }

  return (
    <div class="card flush console">
      <div class="toolbar">
        <span role="status">
          <Badge tone={tone}>{state}</Badge>
        </span>
        <p class="grow muted">
          {line.state.value === 'broken'
            ? `${line.reason.value || 'The console service does not answer'}. Keys are not sent.`
            : host?.PowerState === 'Off' && 'The host is off.'}
        </p>
        {host?.PowerState === 'Off' && <PowerOn host={host} />}
      </div>
      <div class="screen">
        <div ref={box} />
      </div>
      <div ref={keys} class="toolbar">
        <div class="buttons grow">
          {Object.entries(KEYS).map(([name, sequence]) => (
            <button
              key={name}
              type="button"
              disabled={line.state.value !== 'open'}
              onClick={() => screen.value?.type(sequence)}
            >
              {name}
            </button>
          ))}
        </div>
        <Option label="80 × 25" set={(isOn) => screen.value?.setClassicSize(isOn)} />
        <Option label="Screen reader" set={(isOn) => screen.value?.setScreenReader(isOn)} />
        <small class="wide-only">
          <kbd>Ctrl</kbd> <kbd>]</kbd> leaves the terminal
        </small>
      </div>
    </div>
  );
}

export function ConsolePage(): VNode {
  const own = useMemo(() => new Live<Account>(`${ACCOUNTS}/${session.value?.user}`), []);
  const account = useLive(own);
  if (!account) return <Pending on={own} />;
  if (may('Operator') && account.AccountTypes.includes('HostConsole')) return <SerialConsole />;

  return (
    <div class="card">
      <Empty icon={Lock}>
        The serial console needs the Operator role and an account that may use it. Ask an
        administrator.
      </Empty>
    </div>
  );
}
