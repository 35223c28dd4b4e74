import type { VNode } from 'preact';
import { titleOf } from '../model/events.ts';
import { formatTime } from '../model/format.ts';
import type { LogEntry } from '../redfish/types.ts';
import { linkTo } from '../router.ts';
import { HealthIcon } from './status.tsx';

export const SeverityIcon = ({ entry }: { entry: LogEntry }): VNode => (
  <HealthIcon health={entry.Severity === 'OK' ? 'Info' : entry.Severity} />
);

/** A few entries in brief, each leading to its place in the log. */
export const EventList = ({ entries }: { entries: LogEntry[] }): VNode => (
  <ul class="list">
    {entries.map((entry) => (
      <li key={entry.Id}>
        <a class="row" href={linkTo('events', entry.Id)}>
          <SeverityIcon entry={entry} />
          <span class="grow">
            <bdi class="clamped">{titleOf(entry)}</bdi>
            <small>
              {formatTime(entry.Created)}
              {entry.Resolved && ' · resolved'}
            </small>
          </span>
        </a>
      </li>
    ))}
  </ul>
);
