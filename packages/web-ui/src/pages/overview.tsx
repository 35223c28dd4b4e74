import { ScrollText, Thermometer } from 'lucide-preact';
import type { VNode } from 'preact';
import { newestFirst } from '../model/events.ts';
import { counted, formatTime } from '../model/format.ts';
import { concerns, overallHealth } from '../model/health.ts';
import { nextBootOf } from '../model/power.ts';
import { hottest } from '../model/sensors.ts';
import { assembly, log, manager, protocols, sensors, system } from '../redfish/machine.ts';
import { isCutOff } from '../redfish/stream.ts';
import { linkTo } from '../router.ts';
import { EventList } from '../widgets/event-list.tsx';
import { HostState, IdentifyCard, PowerOn } from '../widgets/host.tsx';
import { Card, Empty, Facts, Pending } from '../widgets/layout.tsx';
import { Gauge, Reading, readingOf } from '../widgets/readings.tsx';
import { HealthIcon } from '../widgets/status.tsx';

const SHOWN_CONCERNS = 5;
const SHOWN_SENSORS = 6;
const SHOWN_EVENTS = 4;

const VERDICTS = {
  OK: 'This server is healthy',
  Warning: 'This server needs attention',
  Critical: 'This server has a critical fault',
};

function Verdict(): VNode {
  const health = overallHealth.value;
  const unknown = isCutOff() ? "This server's health is unknown" : 'Checking…';
  const found = health ? concerns.value : [];
  const parts = assembly.data.value?.Assemblies.filter(({ Status }) => Status.Health === 'OK');

  return (
    <section class="card verdict" data-tone={health ?? 'Unknown'}>
      <span class="emblem">
        <HealthIcon health={health ?? 'Unknown'} />
      </span>
      <div class="grow">
        <h2 aria-live="polite">{health ? VERDICTS[health] : unknown}</h2>
        {health === 'OK' && (
          <p>
            Nothing is wrong with its {counted(sensors.data.value?.length ?? 0, 'sensor')} and{' '}
            {counted(parts?.length ?? 0, 'part')}, and no event needs attention.
          </p>
        )}
        {found.length > 0 && (
          <ul>
            {found.slice(0, SHOWN_CONCERNS).map(({ health, text, href }) => (
              <li key={href + text}>
                <HealthIcon health={health} />
                <a href={href}>{text}</a>
              </li>
            ))}
            {found.length > SHOWN_CONCERNS && <li>and {found.length - SHOWN_CONCERNS} more</li>}
          </ul>
        )}
      </div>
    </section>
  );
}

function PowerCard(): VNode {
  const host = system.data.value;
  const draw = sensors.data.value?.find(({ Id }) => Id === 'power_total_power');
  const control =
    host?.PowerState === 'Off' ? <PowerOn host={host} /> : <a href={linkTo('power')}>Control</a>;

  return (
    <Card title="Power" aside={control}>
      {host ? (
        <>
          <HostState host={host} />
          <Facts
            of={{ Drawing: draw && <Reading sensor={draw} />, 'Next boot': nextBootOf(host) }}
          />
        </>
      ) : (
        <Pending on={system} />
      )}
    </Card>
  );
}

function HottestCard(): VNode {
  const all = sensors.data.value;
  const shown = hottest(all ?? [], readingOf).slice(0, SHOWN_SENSORS);

  return (
    <Card title="Hottest sensors" aside={<a href={linkTo('sensors')}>All sensors</a>}>
      {!all && <Pending on={sensors} />}
      {all && shown.length === 0 && <Empty icon={Thermometer}>No temperature is known.</Empty>}
      <ul class="list hottest">
        {shown.map((sensor) => (
          <li key={sensor.Id}>
            <a href={linkTo('sensors', sensor.Id)}>
              <span class="clipped">{sensor.Name}</span>
              <Gauge sensor={sensor} />
              <Reading sensor={sensor} />
            </a>
          </li>
        ))}
      </ul>
    </Card>
  );
}

function EventsCard(): VNode {
  const entries = log.data.value;
  return (
    <Card title="Latest events" aside={<a href={linkTo('events')}>Event log</a>}>
      {!entries && <Pending on={log} />}
      {entries?.length === 0 && <Empty icon={ScrollText}>Nothing has been logged.</Empty>}
      <EventList entries={newestFirst(entries ?? []).slice(0, SHOWN_EVENTS)} />
    </Card>
  );
}

function ServerCard(): VNode {
  const host = system.data.value;
  const { Count = 0, CoreCount = 0 } = host?.ProcessorSummary ?? {};
  const memory = host?.MemorySummary.TotalSystemMemoryGiB;

  return (
    <Card title="Server" aside={<a href={linkTo('inventory')}>Inventory</a>}>
      {!host && <Pending on={system} />}
      <Facts
        of={{
          Model: [host?.Manufacturer, host?.Model].join(' ').trim(),
          'Serial number': host?.SerialNumber,
          Processors: Count > 0 && `${Count}, with ${counted(CoreCount, 'core')}`,
          Memory: memory && `${Number(memory.toFixed(2))} GiB`,
          'BMC host name': protocols.data.value?.HostName,
        }}
      />
    </Card>
  );
}

function FirmwareCard(): VNode {
  const bmc = manager.data.value;
  return (
    <Card title="Firmware" aside={<a href={linkTo('firmware')}>Update</a>}>
      {!bmc && <Pending on={manager} />}
      <Facts
        of={{
          BMC: bmc?.FirmwareVersion,
          Host: system.data.value?.BiosVersion,
          'BMC started': bmc?.LastResetTime && formatTime(bmc.LastResetTime),
        }}
      />
    </Card>
  );
}

export const OverviewPage = (): VNode => (
  <>
    <Verdict />
    <div class="columns">
      <PowerCard />
      <HottestCard />
    </div>
    <div class="columns thirds">
      <EventsCard />
      <ServerCard />
      <div class="stack">
        <FirmwareCard />
        <IdentifyCard />
      </div>
    </div>
  </>
);
