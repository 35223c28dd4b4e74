import { MAX_IMAGE_BYTES, SOFTWARE_PATH } from '@pilotlight/interfaces/software';
import type { Call } from '../http/call.ts';
import { HttpError } from '../http/errors.ts';
import type { Reply, Route } from '../http/route.ts';
import { stageImage } from '../images.ts';
import type { Web } from '../web.ts';
import { success } from './envelope.ts';

export function uploadRoutes(web: Web): Route[] {
  async function handle(call: Call): Promise<Reply> {
    if (call.mediaType === 'multipart/form-data') {
      throw new HttpError(415, 'Send the image itself as the body, as application/octet-stream');
    }
    const id = await stageImage(web, call.body(MAX_IMAGE_BYTES));
    call.auditDetail = id;
    return success(id);
  }

  // `curl -T FILE URL/` appends the file's name. A dot tells it from an object's, which has none.
  const paths = [
    '/upload/image',
    '/upload/image/{name*}',
    `${SOFTWARE_PATH}/`,
    `${SOFTWARE_PATH}/{name}.{extension}`,
  ];
  return paths.flatMap((path) =>
    (['PUT', 'POST'] as const).map((method) => ({ method, path, role: 'Administrator', handle })),
  );
}
