import type { Mount } from './http/server.ts';
import type { Web } from './web.ts';

function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

/** Which URLs lead to which protocol. A door's code is not even loaded until it is needed. */
export function mounts(web: Web) {
  const machine = once(async () => new (await import('./redfish/machine.ts')).Machine(web));

  return {
    rest: {
      urls: [
        '/login',
        '/logout',
        '/subscribe',
        '/list',
        '/enumerate',
        '/upload/*',
        '/xyz/*',
        '/org/*',
      ],
      open: once(async () => (await import('./rest/door.ts')).restDoor(web)),
    },
    redfish: {
      urls: ['/redfish', '/redfish/*'],
      open: once(async () => (await import('./redfish/door.ts')).redfishDoor(web, await machine())),
    },
    console: {
      urls: ['/console0', '/console/*'],
      open: once(async () => (await import('./console/door.ts')).consoleDoor(web)),
    },
    metrics: {
      urls: ['/metrics'],
      open: once(async () =>
        (await import('./metrics/door.ts')).metricsDoor(web.mapper, await machine()),
      ),
    },
    pages: {
      urls: ['/*'],
      open: once(async () => (await import('./pages/door.ts')).pagesDoor()),
    },
  } satisfies Record<string, Mount>;
}
