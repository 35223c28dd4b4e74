import type { HttpError } from './errors.ts';
import type { Reply } from './route.ts';

export const refuseInText = ({ message }: HttpError): Reply => ({
  headers: { 'content-type': 'text/plain; charset=utf-8' },
  body: `${message}\n`,
});
