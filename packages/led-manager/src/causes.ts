// What asserts groups without being asked: the machine's state and its unresolved faults.

import { leafOf, ObjectMapperPrivate } from '@pilotlight/bus';
import { AssociationDefinitions } from '@pilotlight/interfaces/association';
import { LOG_ENTRIES_PATH, LOGGING_SERVICE } from '@pilotlight/interfaces/logging';
import { BMC_PATH, Bmc, CHASSIS_PATH, Chassis } from '@pilotlight/interfaces/state';
import type { ServiceContext } from '@pilotlight/service';
import type { LedGroups } from './groups.ts';
import { BMC_BOOTED, POWER_ON } from './model.ts';

export async function followState({ mapper }: ServiceContext, groups: LedGroups): Promise<void> {
  const [bmc, chassis] = await Promise.all([
    mapper.follow(Bmc, BMC_PATH),
    mapper.follow(Chassis, CHASSIS_PATH),
  ]);
  const known = new Map<string, boolean>();

  async function tell(group: string, state: string | undefined, lit: string[]): Promise<void> {
    // While the state's service is away, the last that it said still stands.
    if (state === undefined || known.get(group) === lit.includes(state)) return;
    known.set(group, lit.includes(state));
    await groups.imply(group, lit.includes(state));
  }

  const update = (): Promise<unknown> =>
    Promise.all([
      tell(BMC_BOOTED, bmc.values?.CurrentBMCState, ['Ready', 'UpdateInProgress']),
      tell(POWER_ON, chassis.values?.CurrentPowerState, ['On', 'TransitioningToOff']),
    ]);
  bmc.onChange(update);
  chassis.onChange(update);
  await update();
}

export async function followFaults(context: ServiceContext, groups: LedGroups): Promise<void> {
  const { bus, mapper } = context;
  const entries = await mapper.mirror(LOG_ENTRIES_PATH, [AssociationDefinitions]);
  let lit = new Set<string>();

  const faultGroupsOf = (entry: string): string[] =>
    (entries.get(entry, AssociationDefinitions)?.Associations ?? [])
      .filter(({ forward }) => forward === 'callout')
      .map(({ endpoint }) => `${leafOf(endpoint)}_fault`);

  const light = (names: string[]): Promise<unknown> => {
    for (const name of names) lit.add(name);
    return Promise.all(names.map((name) => groups.imply(name, true)));
  };

  async function darkenMended(): Promise<void> {
    await entries.settled();
    // Entries that left with their service have not been resolved.
    if (!bus.names.ownerOf(LOGGING_SERVICE)) return;

    const faulty = new Set(entries.paths(AssociationDefinitions).flatMap(faultGroupsOf));
    const mended = [...lit].filter((name) => !faulty.has(name));
    lit = faulty;
    await Promise.all(mended.map((name) => groups.imply(name, false)));
  }

  entries.onChange(({ path }) => Promise.all([light(faultGroupsOf(path)), darkenMended()]));
  await bus.on(ObjectMapperPrivate, 'IntrospectionComplete', {}, ({ name }) =>
    name === LOGGING_SERVICE ? darkenMended() : undefined,
  );
  await light(entries.paths(AssociationDefinitions).flatMap(faultGroupsOf));
}
