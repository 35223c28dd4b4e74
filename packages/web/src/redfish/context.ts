import type { Listeners } from '@pilotlight/bus';
import type { Web } from '../web.ts';
import type { EventRecord } from './events/record.ts';
import type { Machine } from './machine.ts';
import type { Parts } from './views/parts.ts';
import type { Versions } from './views/versions.ts';

/** What every resource is handed. */
export interface Redfish extends Web {
  readonly machine: Machine;
  parts(): Promise<Parts>;
  versions(): Promise<Versions>;
  /** For events that begin in this service, such as a task's. */
  readonly announcements: Listeners<EventRecord>;
}
