import {
  implement,
  MAPPER_PATH,
  MAPPER_SERVICE,
  ObjectMapperPrivate,
  type ServedInterface,
} from '@pilotlight/bus';
import { LEGACY_MAPPER_PATH, LEGACY_MAPPER_SERVICE } from '@pilotlight/interfaces/legacy-mapper';
import { defineService } from '@pilotlight/service';
import { AssociationObjects } from './association-objects.ts';
import { Catalogue } from './catalogue.ts';
import { discover } from './discovery.ts';
import { queryInterfaces } from './query-interfaces.ts';
import { Scanner } from './scanner.ts';

export default defineService({
  busNames: [MAPPER_SERVICE, LEGACY_MAPPER_SERVICE],

  async start({ bus, clock, log }) {
    const catalogue = new Catalogue((path, exists) => objects.publish(path, exists));
    const objects: AssociationObjects = new AssociationObjects(bus, (path) =>
      catalogue.endpointsOf(path),
    );

    const announcer = implement(ObjectMapperPrivate, {});
    const onComplete = (name: string): void => announcer.emit('IntrospectionComplete', { name });
    const scanner = new Scanner({ bus, catalogue, clock, log, onComplete });

    const serve = (path: string, ...served: ServedInterface[]): void => {
      bus.add(path, ...served);
      catalogue.addInterfaces(
        MAPPER_SERVICE,
        path,
        served.map(({ declared }) => declared.name),
      );
    };
    const { current, legacy } = queryInterfaces(bus, catalogue, scanner);
    serve(MAPPER_PATH, current, announcer);
    serve(LEGACY_MAPPER_PATH, legacy);

    await discover(bus, catalogue, scanner, onComplete);
  },
});
