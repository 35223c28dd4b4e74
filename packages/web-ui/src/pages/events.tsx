import { useSignal } from '@preact/signals';
import { Activity, Boxes, Check, Download, ScrollText, Trash2, Undo2 } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { newestFirst, titleOf, toCsv } from '../model/events.ts';
import { counted, formatTime, matches } from '../model/format.ts';
import { pathOf } from '../model/health.ts';
import { act, patch, remove } from '../redfish/live.ts';
import { assembly, log } from '../redfish/machine.ts';
import type { LogEntry } from '../redfish/types.ts';
import { EVENT_LOG, SENSORS } from '../redfish/uris.ts';
import { linkTo, place } from '../router.ts';
import { Action } from '../widgets/action.tsx';
import { SeverityIcon } from '../widgets/event-list.tsx';
import { Empty, Facts, Filter, Pending, SearchBox } from '../widgets/layout.tsx';
import { Badge } from '../widgets/status.tsx';

const PAGE_SIZE = 50;
const URL_LIFE_MS = 60_000;

const SEVERITIES = Object.entries({
  '': 'Any severity',
  Critical: 'Critical',
  Warning: 'Warning',
  OK: 'Information',
});
const STATES = Object.entries({ '': 'Any state', false: 'Unresolved', true: 'Resolved' });

function download(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFE_MS);
}

const resolve = (entry: LogEntry, Resolved: boolean): Promise<void> =>
  patch(entry['@odata.id'], { Resolved });

/** The parts that an entry calls out, and the sensor that it is about. */
function Subjects({ entry }: { entry: LogEntry }): VNode {
  const origin = entry.Links?.OriginOfCondition['@odata.id'];
  const sensorId = origin?.startsWith(`${SENSORS}/`) && origin.slice(SENSORS.length + 1);
  const nameOf = (path: string): string =>
    assembly.data.value?.Assemblies.find((part) => pathOf(part) === path)?.Name ?? path;

  return (
    <>
      {entry.Oem.Pilotlight.Callouts.map((path) => (
        <a key={path} href={linkTo('inventory', path)}>
          <Boxes /> {nameOf(path)}
        </a>
      ))}
      {sensorId && (
        <a href={linkTo('sensors', sensorId)}>
          <Activity /> Sensor
        </a>
      )}
    </>
  );
}

function Entry({ entry, isLinked }: { entry: LogEntry; isLinked: boolean }): VNode {
  const { Id, Created, Resolved, Resolution } = entry;
  const { Event, Level, AdditionalData } = entry.Oem.Pilotlight;
  const row = useRef<HTMLLIElement>(null);

  useEffect(() => {
    if (isLinked) row.current?.scrollIntoView({ block: 'center' });
  }, [isLinked]);

  return (
    <li ref={row} class="entry" aria-current={isLinked}>
      <SeverityIcon entry={entry} />
      <div class="grow">
        <details open={isLinked}>
          <summary>
            <bdi>{titleOf(entry)}</bdi>
          </summary>
          <Facts
            of={{
              Event: <code>{Event}</code>,
              Level,
              Resolution,
              Data: AdditionalData.length > 0 && <code>{AdditionalData.join('\n')}</code>,
            }}
          />
        </details>
        <div class="meta">
          <span>#{Id}</span>
          <time dateTime={Created}>{formatTime(Created)}</time>
          <Subjects entry={entry} />
          {Resolved && <Badge tone="OK">Resolved</Badge>}
        </div>
      </div>
      <div class="buttons">
        <Action
          needs="Operator"
          class="quiet"
          aria-label={`${Resolved ? 'Reopen' : 'Resolve'} event ${Id}`}
          run={() => resolve(entry, !Resolved)}
        >
          {Resolved ? <Undo2 /> : <Check />}
          <span class="wide-only">{Resolved ? 'Reopen' : 'Resolve'}</span>
        </Action>
        <Action
          needs="Operator"
          class="quiet icon"
          aria-label={`Delete event ${Id}`}
          ask={{
            title: `Delete event ${Id}?`,
            consequence: 'It cannot be brought back. To keep it, resolve it instead.',
            verb: 'Delete',
          }}
          run={() => remove(entry['@odata.id'])}
        >
          <Trash2 />
        </Action>
      </div>
    </li>
  );
}

/** All but the clearing apply to what the filters let through. */
function BulkActions({ found, total }: { found: LogEntry[]; total: number }): VNode {
  const open = found.filter(({ Resolved }) => !Resolved);
  const exports = {
    CSV: () => download('events.csv', 'text/csv', toCsv(found)),
    JSON: () => download('events.json', 'application/json', JSON.stringify(found, null, 2)),
  };

  async function resolveAll(): Promise<void> {
    for (const entry of open) await resolve(entry, true);
  }

  return (
    <div class="buttons bulk">
      <span class="grow muted" role="status">
        {found.length < total && `${found.length} of `}
        {counted(total, 'event')}
      </span>
      {Object.entries(exports).map(([format, save]) => (
        <button
          key={format}
          type="button"
          aria-label={`Export ${format}`}
          disabled={found.length === 0}
          onClick={save}
        >
          <Download /> {format}
        </button>
      ))}
      <Action
        needs="Operator"
        disabled={open.length === 0}
        ask={{
          title: `Resolve ${counted(open.length, 'event')}?`,
          consequence: 'The parts that they call out will no longer be marked as at fault.',
          verb: 'Resolve',
        }}
        run={resolveAll}
      >
        Resolve all
      </Action>
      <Action
        needs="Operator"
        class="risky"
        disabled={total === 0}
        ask={{
          title: 'Clear the event log?',
          consequence: 'Every event will be deleted, also those that a filter hides.',
          verb: 'Clear log',
        }}
        run={() => act(EVENT_LOG, 'LogService.ClearLog')}
      >
        Clear log
      </Action>
    </div>
  );
}

export function EventsPage(): VNode {
  const [search, severity, state] = [useSignal(''), useSignal(''), useSignal('')];
  const pages = useSignal(1);
  const all = log.data.value;
  if (!all) return <Pending on={log} />;

  const found = newestFirst(all).filter((entry) => {
    const { Event, AdditionalData } = entry.Oem.Pilotlight;
    return (
      (!severity.value || entry.Severity === severity.value) &&
      (!state.value || String(entry.Resolved) === state.value) &&
      matches(search.value, titleOf(entry), Event, ...AdditionalData)
    );
  });
  const linked = found.findIndex(({ Id }) => Id === place.value.item);
  const shown = found.slice(0, pages.value * PAGE_SIZE + Math.max(linked, 0));

  return (
    <>
      <BulkActions found={found} total={all.length} />
      <div class="card flush">
        <div class="toolbar">
          <SearchBox label="Search events" text={search} />
          <Filter label="Severity" choice={severity} options={SEVERITIES} />
          <Filter label="State" choice={state} options={STATES} />
        </div>
        <ul class="entries" aria-label="Events">
          {shown.map((entry, index) => (
            <Entry key={entry.Id} entry={entry} isLinked={index === linked} />
          ))}
        </ul>
        {found.length === 0 && (
          <Empty icon={ScrollText}>
            {all.length > 0 ? 'No event matches these filters.' : 'Nothing has been logged.'}
          </Empty>
        )}
      </div>
      {shown.length < found.length && (
        <button type="button" onClick={() => pages.value++}>
          Show older events
        </button>
      )}
    </>
  );
}
