import { BUILT_IN_INTERFACES, isWithin, MAPPER_SERVICE, ResourceNotFound } from '@pilotlight/bus';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { Catalogue } from '../src/catalogue.ts';
import { pathsOf } from '../src/queries.ts';

let catalogue;
let queries;

const listed = (...names) => [...BUILT_IN_INTERFACES, ...names].sort();
const below = (subtree, depth = 0, interfaces = []) =>
  pathsOf(queries.subtree({ subtree, depth, interfaces }));

function declare(service, path, ...triples) {
  const links = triples.map(([forward, reverse, endpoint]) => ({ forward, reverse, endpoint }));
  catalogue.addInterfaces(service, path, ['x.Definitions']);
  catalogue.declare({ service, path, interfaceName: 'x.Definitions' }, links);
}

beforeEach(() => {
  catalogue = new Catalogue(() => undefined);
  ({ queries } = catalogue);
  catalogue.addInterfaces('s.A', '/r/rack', ['x.Rack']);
  catalogue.addInterfaces('s.A', '/r/rack2', ['x.Rack']);
  catalogue.addInterfaces('s.A', '/r/rack/board/cpu', ['x.Cpu', 'x.Item']);
  catalogue.addInterfaces('s.B', '/r/rack/board', ['x.Power']);
});

describe('queries', () => {
  test('a filter picks services, which keep all their interfaces', () => {
    expect(queries.object('/r/rack/board', [])).toEqual({
      's.A': listed(),
      's.B': listed('x.Power'),
    });
    expect(queries.object('/r/rack/board/cpu', ['x.Fan', 'x.Cpu'])).toEqual({
      's.A': listed('x.Cpu', 'x.Item'),
    });
  });

  test('a subtree is sorted, omits its root and honours depth', () => {
    expect(below('/r')).toEqual(['/r/rack', '/r/rack/board', '/r/rack/board/cpu', '/r/rack2']);
    expect(below('/r/rack/', 1)).toEqual(['/r/rack/board']);
    expect(below('/', -1, ['x.Rack'])).toEqual(['/r/rack', '/r/rack2']);
    expect(below('/r', 0, ['x.Fan'])).toEqual([]);
  });

  test('ancestors are matched by whole segments', () => {
    expect(pathsOf(queries.ancestors('/r/rack2', ['x.Rack']))).toEqual([]);
    expect(pathsOf(queries.ancestors('/r/rack/board', []))).toEqual(['/', '/r', '/r/rack']);
  });

  test.each([
    () => queries.object('/r/rack/', []),
    () => queries.object('/r/rack', ['x.Fan']),
    () => queries.ancestors('/absent', []),
    () => below('/r/rac'),
  ])('not found %#', (query) => {
    expect(query).toThrow(expect.objectContaining({ errorName: ResourceNotFound.errorName }));
  });
});

describe('associations', () => {
  test('wait for their endpoint, and go back to waiting', () => {
    declare('s.C', '/r/sensor', ['cooled_by', 'cools', '/r/fan']);
    expect(below('/r/sensor')).toEqual([]);

    catalogue.addInterfaces('s.B', '/r/fan', ['x.Fan']);
    expect(catalogue.endpointsOf('/r/sensor/cooled_by')).toEqual(['/r/fan']);
    expect(catalogue.endpointsOf('/r/fan/cools')).toEqual(['/r/sensor']);
    expect(Object.keys(queries.object('/r/fan', []))).toEqual(['s.B']);

    catalogue.removeService('s.B');
    expect(below('/r').filter((path) => /fan|cool/.test(path))).toEqual([]);
  });

  test('merge across owners without duplicates', () => {
    declare('s.C', '/r/sensor', ['on', 'sensors', '/r/rack']);
    declare('s.D', '/r/sensor', ['on', 'sensors', '/r/rack'], ['on', '', '/r/rack2']);
    expect(catalogue.endpointsOf('/r/sensor/on')).toEqual(['/r/rack', '/r/rack2']);
    expect(below('/r/rack2')).toEqual([]);

    catalogue.removeService('s.D');
    expect(catalogue.endpointsOf('/r/sensor/on')).toEqual(['/r/rack']);
  });

  test('ignore names and endpoints that no path can hold', () => {
    declare('s.C', '/r/sensor', ['a b', 'ok', '/r/rack2'], ['x', 'y', ''], ['x', 'y', 'rack']);
    expect([below('/r/sensor'), below('/r/rack2')]).toEqual([[], ['/r/rack2/ok']]);
  });

  test('can be queried, also by id', () => {
    declare('s.A', '/r/rack', ['holds', 'in', '/r/rack/board/cpu'], ['holds', 'in', '/r/rack2']);
    const associated = (path, depth, interfaces = []) =>
      pathsOf(queries.associated(path, { subtree: '/r', depth, interfaces }));
    const byId = {
      id: 'rack',
      objectPath: '/r',
      subtreeInterfaces: ['x.Rack'],
      association: 'holds',
      endpointInterfaces: ['x.Cpu'],
    };

    expect(associated('/r/rack/holds', 0)).toEqual(['/r/rack/board/cpu', '/r/rack2']);
    expect(associated('/r/rack/holds', 1)).toEqual(['/r/rack2']);
    expect(associated('/r/rack/unknown', 0)).toEqual([]);
    expect(pathsOf(queries.associatedById(byId))).toEqual(['/r/rack/board/cpu']);
    expect(() => queries.associatedById({ ...byId, id: 'ack' })).toThrow('named ack');
  });
});

test('after any history, exactly the live objects and their ancestors are listed', () => {
  const path = fc
    .array(fc.constantFrom('a', 'ab', 'b'), { minLength: 1, maxLength: 3 })
    .map((parts) => `/${parts.join('/')}`);
  const step = fc.record({
    act: fc.constantFrom('add', 'add', 'remove', 'leave'),
    service: fc.constantFrom('s.A', 's.B'),
    path,
    endpoint: path,
  });

  fc.assert(
    fc.property(fc.array(step, { size: 'medium', maxLength: 30 }), (steps) => {
      catalogue = new Catalogue(() => undefined);
      ({ queries } = catalogue);
      let live = [];

      for (const { act, service, path, endpoint } of steps) {
        live = live.filter(
          (one) => one.service !== service || (act !== 'leave' && one.path !== path),
        );
        if (act === 'leave') catalogue.removeService(service);
        else if (act === 'remove') catalogue.removeInterfaces(service, path, ['x.Definitions']);
        else {
          declare(service, path, ['to', 'from', endpoint]);
          live.push({ service, path, endpoint });
        }
      }

      const exists = (path) => live.some((one) => isWithin(one.path, path));
      const expected = live.flatMap(({ path, endpoint }) => [
        ...path
          .split('/')
          .map((_, end, parts) => parts.slice(0, end + 1).join('/'))
          .slice(1),
        ...(exists(endpoint) ? [`${path}/to`, `${endpoint}/from`] : []),
      ]);
      expect(below('/')).toEqual([...new Set(expected)].sort());
      if (live.length === 0) expect(catalogue.sizeOf(MAPPER_SERVICE)).toBe(0);
    }),
  );
});
