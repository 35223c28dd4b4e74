import { Uuid } from '@pilotlight/interfaces/common';
import { SYSTEM_GUID_PATH } from '@pilotlight/interfaces/control';
import type { Redfish } from '../context.ts';
import { MAX_EXPAND_LEVELS } from '../protocol/query.ts';
import { link, type Resource } from '../protocol/resource.ts';
import * as uri from '../uris.ts';

const REDFISH_VERSION = '1.17.0';

/** What the root links to, by the property's name. */
export const TOP_LEVEL = {
  Systems: uri.SYSTEMS,
  Chassis: uri.CHASSIS_COLLECTION,
  Managers: uri.MANAGERS,
  AccountService: uri.ACCOUNT_SERVICE,
  CertificateService: uri.CERTIFICATE_SERVICE,
  EventService: uri.EVENT_SERVICE,
  Registries: uri.REGISTRIES,
  SessionService: uri.SESSION_SERVICE,
  Tasks: uri.TASK_SERVICE,
  UpdateService: uri.UPDATE_SERVICE,
};

export const serviceRoot = ({ machine }: Redfish): Resource[] => [
  {
    path: uri.ROOT,
    type: 'ServiceRoot',
    role: 'Anyone',
    read: async () => ({
      Id: 'RootService',
      Name: 'Root Service',
      RedfishVersion: REDFISH_VERSION,
      Product: 'Pilotlight',
      Vendor: 'Pilotlight',
      UUID: (await machine.view('control')).get(SYSTEM_GUID_PATH, Uuid)?.UUID,
      ProtocolFeaturesSupported: {
        ExpandQuery: {
          ExpandAll: true,
          Levels: true,
          Links: true,
          NoLinks: true,
          MaxLevels: MAX_EXPAND_LEVELS,
        },
        ExcerptQuery: false,
        FilterQuery: false,
        OnlyMemberQuery: true,
        SelectQuery: true,
        TopSkipQuery: true,
      },
      ...Object.fromEntries(Object.entries(TOP_LEVEL).map(([name, at]) => [name, link(at)])),
      Links: { Sessions: link(uri.SESSIONS), ManagerProvidingService: link(uri.MANAGER) },
    }),
  },
];
