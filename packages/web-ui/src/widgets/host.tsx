// The pieces that more than one page shows of the host.

import { Power } from 'lucide-preact';
import type { VNode } from 'preact';
import { BOOT_STEPS, bootStageOf, POWER_STATES, resetHost } from '../model/power.ts';
import { patch } from '../redfish/live.ts';
import { chassis } from '../redfish/machine.ts';
import type { System } from '../redfish/types.ts';
import { Action } from './action.tsx';
import { Lamp } from './lamp.tsx';
import { Card, Pending } from './layout.tsx';

export const PowerOn = ({ host }: { host: System }): VNode => (
  <Action
    needs="Operator"
    class="primary"
    disabled={host.PowerState !== 'Off'}
    run={() => resetHost('On')}
  >
    <Power /> Power on
  </Action>
);

export function HostState({ host }: { host: System }): VNode {
  const [reached, stage] = bootStageOf(host);

  return (
    <>
      <div class="headline">
        <span class="emblem" data-tone={host.PowerState === 'Off' ? 'Unknown' : 'OK'}>
          <Power />
        </span>
        <div role="status">
          <strong>{POWER_STATES[host.PowerState]}</strong>
          <p class="muted">{stage}</p>
        </div>
      </div>
      <ol class="steps" aria-label="Boot progress">
        {BOOT_STEPS.map((step, index) => (
          <li key={step} data-done={index < reached} aria-current={index === reached && 'step'}>
            {step}
          </li>
        ))}
      </ol>
    </>
  );
}

export function IdentifyCard(): VNode {
  const isActive = chassis.data.value?.LocationIndicatorActive;
  const toggle = (): Promise<void> => patch(chassis.uri, { LocationIndicatorActive: !isActive });

  return (
    <Card title="Identify">
      {chassis.data.value ? (
        <div class="row">
          <Lamp led={{ Name: 'identify', Color: 'Unknown', State: isActive ? 'On' : 'Off' }} />
          <p class="grow muted">
            {isActive === undefined && 'This board reports no identify LED.'}
            {isActive === true && 'The LED is showing where this server is.'}
            {isActive === false && 'Light the LED to find this server in its rack.'}
          </p>
          <Action
            needs="Operator"
            aria-label="Identify LED"
            isOn={Boolean(isActive)}
            disabled={isActive === undefined}
            run={toggle}
          />
        </div>
      ) : (
        <Pending on={chassis} />
      )}
    </Card>
  );
}
