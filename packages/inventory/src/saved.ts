import { messageOf, type StoredFormat } from '@pilotlight/service';
import * as z from 'zod';
import { INTERFACES } from './catalog.ts';
import { faultOfPath } from './config.ts';
import { type Facts, toValue } from './facts.ts';
import type { Saved } from './inventory.ts';

/** Names from a later release pass, so that a downgrade and an upgrade lose nothing. */
function checkValues(facts: Facts, context: z.RefinementCtx): void {
  for (const [name, values] of Object.entries(facts)) {
    for (const [property, value] of Object.entries(values)) {
      const type = INTERFACES.get(name)?.properties.get(property);
      try {
        if (type) values[property] = toValue(type, value);
      } catch (error) {
        context.addIssue({ code: 'custom', path: [property], message: messageOf(error) });
      }
    }
  }
}

const Scalar = z.union([z.string(), z.number(), z.boolean()]);
const Values = z.record(z.string(), z.union([Scalar, z.array(Scalar)]));
const Path = z.string().refine((path) => faultOfPath(path) === undefined);

export const SAVED_FORMAT: StoredFormat<Saved> = {
  version: 1,
  schema: z.object({
    parts: z.record(Path, z.record(z.string(), Values).superRefine(checkValues)),
    images: z.record(z.string(), z.base64()),
  }),
};
