import { LightbulbOff } from 'lucide-preact';
import type { VNode } from 'preact';
import { inNaturalOrder } from '../model/format.ts';
import { chassis } from '../redfish/machine.ts';
import type { Led } from '../redfish/types.ts';
import { IdentifyCard } from '../widgets/host.tsx';
import { Lamp, periodOf } from '../widgets/lamp.tsx';
import { Card, Empty, Pending } from '../widgets/layout.tsx';
import { Badge } from '../widgets/status.tsx';

const describe = (led: Led): string =>
  led.State === 'Blink' ? `Blinks every ${periodOf(led) / 1000} s` : led.State;

const Panel = ({ leds }: { leds: Led[] }): VNode => (
  <ul class="lamps">
    {leds.map((led) => (
      <li key={led.Name} class="row">
        <Lamp led={led} />
        <span class="grow">
          {led.Name}
          <small>{describe(led)}</small>
        </span>
      </li>
    ))}
  </ul>
);

export function LedsPage(): VNode {
  const lights = chassis.data.value?.Oem.Pilotlight;
  if (!lights) return <Pending on={chassis} />;

  const leds = lights.Leds.toSorted((a, b) => inNaturalOrder(a.Name, b.Name));
  const shining = leds.filter(({ State }) => State !== 'Off');
  const dark = leds.filter(({ State }) => State === 'Off');
  const asserted = lights.LedGroups.filter(({ Asserted }) => Asserted);

  return (
    <>
      <div class="columns">
        <IdentifyCard />
        <Card title="Asserted groups">
          <p class="buttons">
            {asserted.map(({ Name }) => (
              <Badge key={Name} tone={Name.endsWith('_fault') ? 'Warning' : 'Info'}>
                {Name}
              </Badge>
            ))}
            {asserted.length === 0 && <span class="muted">No group is asserted.</span>}
          </p>
        </Card>
      </div>
      <Card title="Shining" class="shining">
        {shining.length > 0 ? (
          <Panel leds={shining} />
        ) : (
          <Empty icon={LightbulbOff}>No LED is lit.</Empty>
        )}
        {shining.some(({ Color }) => Color === 'Unknown') && (
          <small>Where the board does not report an LED's colour, the usual one is drawn.</small>
        )}
      </Card>
      {dark.length > 0 && (
        <Card title="Dark">
          <Panel leds={dark} />
        </Card>
      )}
    </>
  );
}
