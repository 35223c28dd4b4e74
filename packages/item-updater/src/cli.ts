import { checkLayout, ITEMS, type Layout } from '@pilotlight/firmware/layout';
import { FactoryReset } from '@pilotlight/interfaces/common';
import {
  APPLY_TIME_PATH,
  ApplyTime,
  BMC_UPDATER_SERVICE,
  FieldMode,
  GARD_PATH,
  HOST_UPDATER_SERVICE,
  SignaturePolicy,
  SOFTWARE_PATH,
} from '@pilotlight/interfaces/software';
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

const APPLY_TIMES = { immediate: 'Immediate', 'on-reset': 'OnReset' } as const;
const CONSENT = { type: 'boolean', describe: 'Confirm what cannot be undone' } as const;

function requireConsent(isGiven: boolean | undefined, consequence: string): void {
  if (!isGiven) throw new UserError(`${consequence}; add --yes to go ahead`);
}

async function printStatus(args: GlobalArgs, { mapper }: Session): Promise<void> {
  const [applyTime, fieldMode, signatureRequired] = await Promise.all([
    mapper.client(ApplyTime, APPLY_TIME_PATH).get('RequestedApplyTime'),
    mapper.client(FieldMode, SOFTWARE_PATH).get('FieldModeEnabled'),
    mapper.client(SignaturePolicy, SOFTWARE_PATH).get('SignatureRequired'),
  ]);
  const rows = [
    ['Apply time', applyTime],
    ['Field mode', fieldMode ? 'on' : 'off'],
    ['Signatures', signatureRequired ? 'required' : 'not checked: this board has no keys'],
  ];
  print(args, { applyTime, fieldMode, signatureRequired }, table(rows));
}

function describeLayout(layout: Layout): string[] {
  const rows = ITEMS.map((item) => {
    const flash = layout[item];
    if (!flash) return [item, 'none'];
    return [item, flash.slots.a, flash.slots.b, flash.environment ?? 'through fw_setenv'];
  });
  return table([['FLASH', 'SLOT A', 'SLOT B', 'ENVIRONMENT'], ...rows]);
}

export default defineCommands((cli) =>
  cli
    .command(
      'status',
      'Show the apply time, field mode and whether signatures are required',
      (command) => command,
      (args) => withBmc(args, (session) => printStatus(args, session)),
    )
    .command(
      'apply-time <when>',
      'Choose whether an activation ends with a restart',
      (command) =>
        command.positional('when', {
          choices: ['immediate', 'on-reset'] as const,
          demandOption: true,
        }),
      (args) =>
        withBmc(args, async (session) => {
          const applyTime = session.mapper.client(ApplyTime, APPLY_TIME_PATH);
          await applyTime.set('RequestedApplyTime', APPLY_TIMES[args.when]);
          await printStatus(args, session);
        }),
    )
    .command(
      'field-mode',
      'Refuse unsigned images for good',
      (command) => command.option('yes', CONSENT),
      (args) =>
        withBmc(args, async (session) => {
          requireConsent(args.yes, 'Field mode cannot be turned off again');
          await session.mapper.client(FieldMode, SOFTWARE_PATH).set('FieldModeEnabled', true);
          await printStatus(args, session);
        }),
    )
    .command(
      'clear-gard',
      "Erase the host's record of faulty parts",
      (command) => command,
      (args) =>
        withBmc(args, async ({ bus }) => {
          await bus.client(FactoryReset, HOST_UPDATER_SERVICE, GARD_PATH).call('Reset');
          print(args, { cleared: true }, 'Cleared the GARD records');
        }),
    )
    .command(
      'factory-reset <item>',
      "Erase the BMC's settings at its next boot, or the host's now",
      (command) =>
        command.positional('item', { choices: ITEMS, demandOption: true }).option('yes', CONSENT),
      (args) =>
        withBmc(args, async ({ bus, mapper }) => {
          requireConsent(args.yes, 'A factory reset erases every setting');
          const isBmc = args.item === 'bmc';
          const updater = isBmc ? BMC_UPDATER_SERVICE : HOST_UPDATER_SERVICE;
          if (!(updater in (await mapper.getObject(SOFTWARE_PATH, [FactoryReset])))) {
            throw new UserError(`No updater offers a factory reset of the ${args.item}`);
          }
          await bus.client(FactoryReset, updater, SOFTWARE_PATH).call('Reset');

          const outcome = isBmc ? 'The BMC is reset at its next boot' : "Reset the host's settings";
          print(args, { item: args.item, pending: isBmc }, outcome);
        }),
    )
    .command(
      'check <file>',
      'Print a firmware.yaml as it is understood',
      (command) => command.positional('file', { type: 'string', demandOption: true }),
      async (args) => {
        const checked = await checkLayout(args.file);
        printChecked(args, checked, describeLayout(checked.value));
      },
    ),
);
