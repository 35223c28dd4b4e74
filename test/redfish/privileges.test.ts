// Every route of every door, tried as nobody and as each role.

import { ROLES } from '@pilotlight/interfaces/users';
import { defineProgram, defineService } from '@pilotlight/service';
import { Rig } from '@pilotlight/testing';
import { beforeAll, expect, test } from 'vitest';
import { mounts } from '../../packages/web/src/doors.ts';
import { Router } from '../../packages/web/src/http/route.ts';
import { ROOT, startRedfish } from './support.ts';

/** The least role for each route. A GET that is not here needs ReadOnly; `~` is the Redfish root. */
const POLICY = {
  Anyone: `
    GET /{file*}
    GET /redfish
    GET ~
    GET ~/$metadata
    GET ~/odata
    GET ~/schema/Pilotlight_v1.xml
    POST /login
    POST ~/SessionService/Sessions
    POST ~/SessionService/Sessions/Members`,

  // These check further whose account or session it is, or which method is called.
  ReadOnly: `
    POST /logout
    POST {path*}/action/{name}
    DELETE ~/SessionService/Sessions/{id}
    PATCH ~/AccountService/Accounts/{id}
    POST ~/AccountService/Accounts/{id}/Actions/ManagerAccount.ChangePassword`,

  Operator: `
    GET /console0
    GET /console/default
    PUT {path*}
    PUT {path*}/attr/{name}
    DELETE {path*}
    PATCH ~/Systems/system
    POST ~/Systems/system/Actions/ComputerSystem.Reset
    POST ~/Systems/system/LogServices/EventLog/Actions/LogService.ClearLog
    PATCH ~/Systems/system/LogServices/EventLog/Entries/{id}
    DELETE ~/Systems/system/LogServices/EventLog/Entries/{id}
    PATCH ~/Systems/system/VirtualMedia/{id}
    POST ~/Systems/system/VirtualMedia/{id}/Actions/VirtualMedia.InsertMedia
    POST ~/Systems/system/VirtualMedia/{id}/Actions/VirtualMedia.EjectMedia
    PATCH ~/Managers/bmc/VirtualMedia/{id}
    POST ~/Managers/bmc/VirtualMedia/{id}/Actions/VirtualMedia.InsertMedia
    POST ~/Managers/bmc/VirtualMedia/{id}/Actions/VirtualMedia.EjectMedia
    PATCH ~/Chassis/1
    PATCH ~/Chassis/1/Power
    PATCH ~/Chassis/1/Sensors/{id}`,

  Administrator: `
    PUT /upload/image
    POST /upload/image
    PUT /upload/image/{name*}
    POST /upload/image/{name*}
    PUT /xyz/openbmc_project/software/
    POST /xyz/openbmc_project/software/
    PUT /xyz/openbmc_project/software/{name}.{extension}
    POST /xyz/openbmc_project/software/{name}.{extension}
    PATCH ~/AccountService
    POST ~/AccountService/Accounts
    POST ~/AccountService/Accounts/Members
    DELETE ~/AccountService/Accounts/{id}
    PATCH ~/SessionService
    POST ~/CertificateService/Actions/CertificateService.ReplaceCertificate
    PATCH ~/EventService
    POST ~/EventService/Actions/EventService.SubmitTestEvent
    POST ~/EventService/Subscriptions
    POST ~/EventService/Subscriptions/Members
    PATCH ~/EventService/Subscriptions/{id}
    DELETE ~/EventService/Subscriptions/{id}
    POST ~/EventService/Subscriptions/{id}/Actions/EventDestination.ResumeSubscription
    PATCH ~/Managers/bmc
    POST ~/Managers/bmc/Actions/Manager.Reset
    POST ~/Managers/bmc/Actions/Manager.ResetToDefaults
    PATCH ~/Managers/bmc/EthernetInterfaces/{id}
    PATCH ~/Managers/bmc/NetworkProtocol
    GET ~/Managers/bmc/LogServices/Audit
    GET ~/Managers/bmc/LogServices/Audit/Entries
    GET ~/Managers/bmc/LogServices/Audit/Entries/{id}
    PATCH ~/UpdateService
    POST ~/UpdateService/Actions/UpdateService.SimpleUpdate
    PUT ~/UpdateService/update
    POST ~/UpdateService/update
    POST ~/UpdateService/update-multipart
    PATCH ~/UpdateService/FirmwareInventory/{id}
    DELETE ~/UpdateService/FirmwareInventory/{id}`,
};

const LADDER = ['Anyone', ...ROLES];

const listed = new Map(
  Object.entries(POLICY).flatMap(([role, lines]) =>
    lines
      .trim()
      .split(/\n\s*/)
      .map((line) => [line.replace('~', ROOT), role]),
  ),
);

const nameOf = ({ method, path }) => `${method} ${path}`;
const neededFor = (route) => listed.get(nameOf(route)) ?? (route.method === 'GET' && 'ReadOnly');

/** Nothing that is permitted has an effect there: the id names nothing, or the caller's account. */
function pathFor({ method, path }, user) {
  const isOwn = path.includes('/Accounts/') && method !== 'DELETE';
  return path
    .replace('{path*}', '/xyz/openbmc_project/nothing')
    .replace(/\{\w+\*?\}/g, isOwn ? user : 'nothing');
}

let routers;
let routes;
let redfish;

beforeAll(async () => {
  const service = defineService({
    busNames: [],
    async start(context) {
      const doors = Object.values(mounts({ ...context, dialect: 'documents' } as never));
      routers = await Promise.all(doors.map(async ({ open }) => (await open()).router));
      routes = routers.flatMap((router) => router.routes);
    },
  });
  const rig = await Rig.start();
  await rig.run(
    defineProgram({ name: 'web', summary: '', service: async () => ({ default: service }) }),
  );
  redfish = await startRedfish();
});

test('a route cannot be added without a role', () => {
  expect(() => new Router([{ method: 'GET', path: '/new' } as never])).toThrow('does not declare');
});

test('the table above has every route that changes something, and no other', () => {
  expect(routes.filter((route) => !neededFor(route)).map(nameOf)).toEqual([]);
  expect(routes.map(nameOf)).toEqual(expect.arrayContaining([...listed.keys()]));
});

test('each route is tried at a path that leads to it, and to no other', () => {
  const hidden = routers.flatMap((router) =>
    router.routes.filter(
      (route) => router.find(route.method, pathFor(route, 'me')).value !== route,
    ),
  );
  expect(hidden.map(nameOf)).toEqual([]);
});

test.each(LADDER)('as %s, a route answers exactly if the table says so', async (role) => {
  const client = role === 'Anyone' ? redfish.nobody : await redfish.user(role, role);
  const [actual, expected] = [{}, {}];

  for (const route of routes) {
    const path = pathFor(route, role);
    // No route takes this body.
    const body = route.method === 'GET' ? undefined : { Nothing: 1 };
    const isStream = path.endsWith('/SSE');
    const { status } = await client.send(isStream ? 'HEAD' : route.method, path, body);

    const refusal = role === 'Anyone' ? 401 : 403;
    actual[nameOf(route)] = [401, 403].includes(status) || status >= 500 ? status : 'let in';
    expected[nameOf(route)] =
      LADDER.indexOf(role) < LADDER.indexOf(neededFor(route)) ? refusal : 'let in';
  }
  expect(actual).toEqual(expected);
});
