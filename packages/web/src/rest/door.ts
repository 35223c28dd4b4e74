import { type Door, Router } from '../http/route.ts';
import type { Web } from '../web.ts';
import { changeRoutes } from './changes.ts';
import { DIALECTS } from './dialect.ts';
import { failure } from './envelope.ts';
import { loginRoutes } from './login.ts';
import { Objects } from './objects.ts';
import { readRoutes } from './reads.ts';
import { subscribeRoute } from './subscribe.ts';
import { uploadRoutes } from './upload.ts';

/** OpenBMC's REST API: any object on the bus, as JSON. */
export function restDoor(web: Web): Door {
  const objects = new Objects(web.bus, web.mapper);
  const dialect = DIALECTS[web.dialect];

  const router = new Router([
    ...loginRoutes(web.logins),
    subscribeRoute(web, dialect),
    ...uploadRoutes(web),
    ...readRoutes(objects, dialect),
    ...changeRoutes(web.bus, objects, dialect),
  ]);
  return { name: 'REST', router, refuse: failure };
}
