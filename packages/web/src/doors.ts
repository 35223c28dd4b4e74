import type { Mount } from './http/server.ts';
import type { Web } from './web.ts';

/** Which URLs lead to which protocol. */
export const mounts = (web: Web): Mount[] => [
  {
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
    open: async () => (await import('./rest/door.ts')).restDoor(web),
  },
  {
    urls: ['/*'],
    open: async () => (await import('./pages/door.ts')).pagesDoor(),
  },
];
