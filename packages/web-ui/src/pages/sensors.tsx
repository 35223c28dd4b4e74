import { type Signal, useSignal } from '@preact/signals';
import { Activity, ArrowDown, ArrowUp } from 'lucide-preact';
import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { counted, inNaturalOrder, matches } from '../model/format.ts';
import { RANK } from '../model/health.ts';
import { hottest, kindOf, toneOf } from '../model/sensors.ts';
import { sensors } from '../redfish/machine.ts';
import type { Sensor } from '../redfish/types.ts';
import { linkTo, place } from '../router.ts';
import { Empty, Filter, Pending, SearchBox } from '../widgets/layout.tsx';
import { Reading, readingOf, Sparkline } from '../widgets/readings.tsx';
import { HealthIcon, Notice } from '../widgets/status.tsx';
import { useVisibleRows } from '../widgets/visible-rows.ts';
import { SensorDetail } from './sensor-detail.tsx';

const ROW_HEIGHT = 42;

const rankOf = ({ Status }: Sensor): number => RANK[Status.Health ?? 'OK'];
const sizeOf = (sensor: Sensor): number => readingOf(sensor) ?? -Number.MAX_VALUE;

const ORDERS = {
  Status: (a, b) => rankOf(a) - rankOf(b),
  Name: (a, b) => inNaturalOrder(a.Name, b.Name),
  Kind: (a, b) => inNaturalOrder(kindOf(a), kindOf(b)),
  Reading: (a, b) => sizeOf(a) - sizeOf(b),
} satisfies Record<string, (a: Sensor, b: Sensor) => number>;

interface Order {
  by: keyof typeof ORDERS;
  isDescending: boolean;
}

function Heading({ name, order }: { name: Order['by']; order: Signal<Order> }): VNode {
  const { by, isDescending } = order.value;
  const [direction, Arrow] = isDescending
    ? (['descending', ArrowDown] as const)
    : (['ascending', ArrowUp] as const);

  function sort(): void {
    order.value = { by: name, isDescending: by === name ? !isDescending : name === 'Reading' };
  }

  return (
    <th scope="col" class={name.toLowerCase()} aria-sort={by === name ? direction : undefined}>
      <button type="button" onClick={sort}>
        {name}
        {by === name && <Arrow />}
      </button>
    </th>
  );
}

interface RowProps {
  sensor: Sensor;
  index: number;
  isShown: boolean;
}

const Row = ({ sensor, index, isShown }: RowProps): VNode => (
  <tr aria-rowindex={index + 2} aria-current={isShown} style={{ height: `${ROW_HEIGHT}px` }}>
    <td>
      <HealthIcon health={toneOf(sensor)} />
    </td>
    <td class="clipped">
      <a href={linkTo('sensors', sensor.Id)}>{sensor.Name}</a>
    </td>
    <td class="kind muted clipped">{kindOf(sensor)}</td>
    <td class="trend">
      <Sparkline sensor={sensor} />
    </td>
    <td class="reading">
      <Reading sensor={sensor} />
    </td>
  </tr>
);

function Table({ rows, shownId }: { rows: Sensor[]; shownId: string | undefined }): VNode {
  const order = useSignal<Order>({ by: 'Status', isDescending: false });
  const body = useRef<HTMLTableSectionElement>(null);
  const [first, end] = useVisibleRows(body, rows.length, ROW_HEIGHT);

  const { by, isDescending } = order.value;
  const sorted = rows.toSorted((a, b) => ORDERS[by](a, b) * (isDescending ? -1 : 1));
  const gap = (count: number): VNode | false =>
    count > 0 && <tr class="gap" style={{ height: `${count * ROW_HEIGHT}px` }} />;

  return (
    <table class="sensors" aria-label="Sensors" aria-rowcount={rows.length + 1}>
      <thead>
        <tr aria-rowindex={1}>
          <Heading name="Status" order={order} />
          <Heading name="Name" order={order} />
          <Heading name="Kind" order={order} />
          <th scope="col" class="trend">
            Last minute
          </th>
          <Heading name="Reading" order={order} />
        </tr>
      </thead>
      <tbody ref={body}>
        {gap(first)}
        {sorted.slice(first, end).map((sensor, index) => (
          <Row
            key={sensor.Id}
            sensor={sensor}
            index={first + index}
            isShown={sensor.Id === shownId}
          />
        ))}
        {gap(rows.length - end)}
      </tbody>
    </table>
  );
}

function Sensors({ all }: { all: Sensor[] }): VNode {
  const search = useSignal('');
  const kind = useSignal('');
  // Chosen once, so that the plot does not jump from sensor to sensor.
  const firstChoice = useMemo(
    () => all.find((one) => rankOf(one) < RANK.OK) ?? hottest(all, (one) => one.Reading)[0],
    [],
  );

  const shownId = place.value.item || (firstChoice ?? all[0])?.Id;
  const shown = all.find(({ Id }) => Id === shownId);
  const kinds = [...new Set(all.map(kindOf))].sort();
  const rows = all.filter(
    (sensor) =>
      (!kind.value || kindOf(sensor) === kind.value) &&
      matches(search.value, sensor.Name, kindOf(sensor), sensor.Status.Health),
  );

  return (
    <div class="split">
      {shown ? (
        <SensorDetail key={shown.Id} sensor={shown} />
      ) : (
        <Notice>There is no such sensor now. Choose one from the list.</Notice>
      )}
      <div class="card flush">
        <div class="toolbar">
          <SearchBox label="Search sensors" text={search} />
          <Filter
            label="Kind"
            choice={kind}
            options={[['', 'All kinds'], ...kinds.map((one): [string, string] => [one, one])]}
          />
          <span class="muted" role="status">
            {counted(rows.length, 'sensor')}
          </span>
        </div>
        <Table rows={rows} shownId={shownId} />
        {rows.length === 0 && <Empty icon={Activity}>No sensor matches.</Empty>}
      </div>
    </div>
  );
}

export function SensorsPage(): VNode {
  const all = sensors.data.value;
  if (!all) return <Pending on={sensors} />;
  if (all.length > 0) return <Sensors all={all} />;
  return <Empty icon={Activity}>No sensor is reporting. Check the board's sensor service.</Empty>;
}
