import type { VNode } from 'preact';
import { BOOT_TARGETS, nextBootOf, resetHost } from '../model/power.ts';
import { patch } from '../redfish/live.ts';
import { system } from '../redfish/machine.ts';
import type { System } from '../redfish/types.ts';
import { Action } from '../widgets/action.tsx';
import { type Answers, Choice, Form } from '../widgets/form.tsx';
import { HostState, PowerOn } from '../widgets/host.tsx';
import { Card, Facts, Pending } from '../widgets/layout.tsx';
import { Notice } from '../widgets/status.tsx';

const ORDERLY = 'Whatever runs on the host will stop.';
const ABRUPT = 'The operating system gets no warning, and unsaved data will be lost.';

const RESETS: [type: string, verb: string, effect: string, consequence: string][] = [
  ['GracefulShutdown', 'Shut down', 'Asks the operating system to stop, then turns off.', ORDERLY],
  ['GracefulRestart', 'Restart', 'Asks the operating system to stop, then boots.', ORDERLY],
  ['ForceOff', 'Force off', 'Cuts the power at once.', ABRUPT],
  ['ForceRestart', 'Reset', 'Boots again at once, with the power left on.', ABRUPT],
  ['PowerCycle', 'Power cycle', 'Cuts the power, then turns it back on.', ABRUPT],
  ['Nmi', 'Send NMI', 'Interrupts the host, for a crash dump.', 'Its kernel may panic.'],
];

const DURATIONS = { Once: 'The next boot', Continuous: 'Every boot' };
const MODES = { UEFI: 'UEFI', Legacy: 'Legacy BIOS' };
const POLICIES = { AlwaysOff: 'Stay off', AlwaysOn: 'Power on', LastState: 'As it was' };
const RETRIES = { RetryAttempts: 'Reboot', Disabled: 'Stay stopped' };

function Controls({ host }: { host: System }): VNode {
  const allowed = host.Actions['#ComputerSystem.Reset']['ResetType@Redfish.AllowableValues'];

  return (
    <Card title="Host" aside={<PowerOn host={host} />}>
      <HostState host={host} />
      <ul class="list resets">
        {RESETS.filter(([type]) => allowed.includes(type)).map(([type, verb, effect, loss]) => (
          <li key={type} class="row">
            <p class="grow muted">{effect}</p>
            <Action
              needs="Operator"
              class={loss === ORDERLY ? '' : 'risky'}
              disabled={host.PowerState === 'Off'}
              ask={{ title: `${verb}?`, consequence: `${effect} ${loss}`, verb }}
              run={() => resetHost(type)}
              done={`${verb} was requested.`}
            >
              {verb}
            </Action>
          </li>
        ))}
      </ul>
    </Card>
  );
}

function BootOverride({ host }: { host: System }): VNode {
  const { BootSourceOverrideEnabled: duration, BootSourceOverrideMode: mode } = host.Boot;
  const target = (duration !== 'Disabled' && host.Boot.BootSourceOverrideTarget) || 'None';

  const save = (answers: Answers): Promise<void> =>
    patch(system.uri, {
      Boot: {
        BootSourceOverrideTarget: answers.target,
        BootSourceOverrideEnabled: answers.target === 'None' ? 'Disabled' : answers.duration,
        BootSourceOverrideMode: answers.mode,
      },
    });

  return (
    <Card title="Boot override">
      <Facts of={{ 'Next boot': nextBootOf(host) }} />
      <Form
        key={[target, duration, mode].join()}
        needs="Operator"
        verb="Save override"
        submit={save}
        done="The boot override is saved."
      >
        <Choice name="target" label="Boot from" value={target} options={BOOT_TARGETS} />
        <div class="pair">
          <Choice
            name="duration"
            label="Applies to"
            value={duration === 'Continuous' ? duration : 'Once'}
            options={DURATIONS}
          />
          {mode && <Choice name="mode" label="Mode" value={mode} options={MODES} />}
        </div>
      </Form>
    </Card>
  );
}

function Recovery({ host }: { host: System }): VNode {
  const { PowerRestorePolicy: policy, Boot } = host;
  const retry = Boot.AutomaticRetryConfig;

  const save = (answers: Answers): Promise<void> =>
    patch(system.uri, {
      PowerRestorePolicy: answers.policy,
      Boot: answers.retry && { AutomaticRetryConfig: answers.retry },
    });

  return (
    <Card title="Recovery">
      <Form
        key={[policy, retry].join()}
        needs="Operator"
        verb="Save recovery"
        submit={save}
        done="The recovery settings are saved."
      >
        <div class="pair">
          {policy && (
            <Choice name="policy" label="After a power cut" value={policy} options={POLICIES} />
          )}
          {retry && <Choice name="retry" label="After a crash" value={retry} options={RETRIES} />}
        </div>
      </Form>
    </Card>
  );
}

export function PowerPage(): VNode {
  const host = system.data.value;
  if (!host) return <Pending on={system} />;

  return (
    <div class="columns ragged">
      <Controls host={host} />
      {host.Boot.BootSourceOverrideTarget ? (
        <div class="stack">
          <BootOverride host={host} />
          <Recovery host={host} />
        </div>
      ) : (
        <Notice tone="Warning">The boot settings are away until the settings service runs.</Notice>
      )}
    </div>
  );
}
