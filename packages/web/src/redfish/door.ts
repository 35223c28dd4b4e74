import { Listeners } from '@pilotlight/bus';
import { type Door, Router } from '../http/route.ts';
import type { Web } from '../web.ts';
import type { Redfish } from './context.ts';
import { eventService } from './events/service.ts';
import type { Machine } from './machine.ts';
import { Catalogue } from './protocol/catalogue.ts';
import { refusal } from './protocol/replies.ts';
import { ResourceRoutes } from './protocol/routes.ts';
import { accountService } from './resources/account-service.ts';
import { accounts } from './resources/accounts.ts';
import { auditLog } from './resources/audit-log.ts';
import { bmcNetwork } from './resources/bmc-network.ts';
import { certificates } from './resources/certificates.ts';
import { chassis } from './resources/chassis.ts';
import { eventLog } from './resources/event-log.ts';
import { hostNetwork } from './resources/host-network.ts';
import { manager } from './resources/manager.ts';
import { memory } from './resources/memory.ts';
import { networkProtocol } from './resources/network-protocol.ts';
import { odataRoutes } from './resources/odata.ts';
import { processors } from './resources/processors.ts';
import { registries } from './resources/registries.ts';
import { serviceRoot } from './resources/root.ts';
import { sensors } from './resources/sensors.ts';
import { sessions } from './resources/sessions.ts';
import { storage } from './resources/storage.ts';
import { system } from './resources/system.ts';
import { thermalAndPower } from './resources/thermal-power.ts';
import { virtualMedia } from './resources/virtual-media.ts';
import { updateService } from './update/service.ts';
import { Parts } from './views/parts.ts';
import { Versions } from './views/versions.ts';

const MODULES = [
  ...[serviceRoot, registries, sessions, accountService, accounts, certificates],
  ...[system, processors, memory, storage, hostNetwork, eventLog, virtualMedia],
  ...[chassis, sensors, thermalAndPower],
  ...[manager, bmcNetwork, networkProtocol, auditLog],
];

/** DMTF's Redfish (DSP0266), as a view of the bus. */
export async function redfishDoor(web: Web, machine: Machine): Promise<Door> {
  const redfish: Redfish = {
    ...web,
    machine,
    parts: machine.derive(['inventory'], async () => new Parts(await machine.view('inventory'))),
    versions: machine.derive(
      ['software'],
      async () => new Versions(await machine.view('software')),
    ),
    announcements: new Listeners(web.bus.report),
  };

  const catalogue = new Catalogue();
  const services = [updateService(redfish), await eventService(redfish, catalogue)];
  catalogue.add(MODULES.flatMap((declare) => declare(redfish)));
  catalogue.add(services.flatMap(({ resources }) => resources));

  const { resources } = catalogue;
  const routes = [
    ...odataRoutes(resources),
    ...resources.flatMap((resource) => new ResourceRoutes(resource, catalogue, machine).list()),
    ...services.flatMap((service) => service.routes),
  ];
  return {
    name: 'Redfish',
    router: new Router(routes, { ignoreTrailingSlash: true }),
    refuse: refusal,
  };
}
