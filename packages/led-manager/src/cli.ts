import { childOf, leafOf } from '@pilotlight/bus';
import {
  LED_GROUPS_PATH,
  LED_GROUPS_SERVICE,
  LedGroup,
  PHYSICAL_LEDS_PATH,
  PhysicalLed,
} from '@pilotlight/interfaces/led';
import { UserError } from '@pilotlight/service';
import {
  defineCommands,
  type GlobalArgs,
  print,
  printChecked,
  type Session,
  table,
  withBmc,
} from '@pilotlight/service/cli';
import { loadGroups } from './config/check.ts';
import type { Group, LedState } from './model.ts';

function describeState({ action, dutyOn, periodMs }: LedState): string {
  if (action !== 'Blink') return action;
  return `Blink (${dutyOn}% of ${periodMs ? `${periodMs} ms` : 'the default period'})`;
}

function describeGroup({ name, priority, members }: Group): unknown[][] {
  if (members.length === 0) return [[name, '-']];
  return members.map((one) => [name, one.led, describeState(one), priority ?? one.priority]);
}

async function readGroups({ mapper }: Session): Promise<{ name: string; asserted: boolean }[]> {
  const groups = (await mapper.mirror(LED_GROUPS_PATH, [LedGroup])).entries(LedGroup);
  if (groups.length === 0) throw new UserError('There are no LED groups: is led-manager running?');
  return groups.map(([path, { Asserted }]) => ({ name: leafOf(path), asserted: Asserted }));
}

async function list(args: GlobalArgs, session: Session): Promise<void> {
  const groups = await readGroups(session);
  const physical = await session.mapper.mirror(PHYSICAL_LEDS_PATH, [PhysicalLed]);
  const leds = physical.entries(PhysicalLed).map(([path, { State, DutyOn, Period }]) => ({
    name: leafOf(path),
    action: State,
    dutyOn: DutyOn,
    periodMs: Period,
  }));

  print(args, { groups, leds }, [
    ...table([
      ['GROUP', 'ASSERTED'],
      ...groups.map(({ name, asserted }) => [name, asserted ? 'yes' : 'no']),
    ]),
    '',
    ...table([['LED', 'STATE'], ...leds.map((led) => [led.name, describeState(led)])]),
  ]);
}

function setGroups(args: GlobalArgs & { groups: string[] }, asserted: boolean): Promise<void> {
  return withBmc(args, async (session) => {
    const known = (await readGroups(session)).map(({ name }) => name);
    const unknown = args.groups.find((name) => !known.includes(name));
    if (unknown !== undefined) {
      throw new UserError(`There is no group "${unknown}"; "list" shows them all`);
    }

    for (const name of args.groups) {
      const path = childOf(LED_GROUPS_PATH, name);
      await session.bus.client(LedGroup, LED_GROUPS_SERVICE, path).set('Asserted', asserted);
    }
    print(
      args,
      args.groups.map((name) => ({ name, asserted })),
      [],
    );
  });
}

const GROUP_NAMES = { type: 'string', array: true, demandOption: true } as const;

export default defineCommands((cli) =>
  cli
    .command(
      'list',
      'List the groups and what each LED shows',
      (command) => command,
      (args) => withBmc(args, (session) => list(args, session)),
    )
    .command(
      'assert <groups..>',
      'Turn groups on',
      (command) => command.positional('groups', GROUP_NAMES),
      (args) => setGroups(args, true),
    )
    .command(
      'deassert <groups..>',
      'Turn groups off',
      (command) => command.positional('groups', GROUP_NAMES),
      (args) => setGroups(args, false),
    )
    .command(
      'check <file>',
      'Print a YAML or JSON group file as it is understood',
      (command) => command.positional('file', { type: 'string', demandOption: true }),
      async (args) => {
        const { value: groups, warnings } = await loadGroups(args.file);
        const rows = [['GROUP', 'LED', 'ACTION', 'PRIORITY'], ...groups.flatMap(describeGroup)];
        printChecked(args, { value: { groups }, warnings }, table(rows));
      },
    ),
);
