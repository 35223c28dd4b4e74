import { leafOf, type Mirror, parentOf, unlessAbsent } from '@pilotlight/bus';
import { ITEMS, loadLayout } from '@pilotlight/firmware/layout';
import { Delete, DeleteAll, FilePath } from '@pilotlight/interfaces/common';
import { INVENTORY_PATH, SYSTEM_PATH } from '@pilotlight/interfaces/inventory';
import {
  APPLY_TIME_PATH,
  ApplyTime,
  IMAGE_MANAGER_SERVICE,
  SOFTWARE_PATH,
  SoftwareVersion,
  versionPath,
} from '@pilotlight/interfaces/software';
import { defineService, flag, messageOf } from '@pilotlight/service';
import { bmcRole } from './bmc.ts';
import { hostRole } from './host.ts';
import { keyParents } from './image/keys.ts';
import type { Role } from './role.ts';
import { Updater } from './updater.ts';
import type { Staged } from './version.ts';
import { serveVersions } from './version-objects.ts';

function stagedFor({ purposes }: Role, software: Mirror): Staged[] {
  return software.entries(FilePath).flatMap(([path, { Path: folder }]) => {
    const { Version: version = '', Purpose: purpose } = software.get(path, SoftwareVersion) ?? {};
    const isOurs = parentOf(path) === SOFTWARE_PATH && purpose && purposes.includes(purpose);
    return isOurs ? [{ id: leafOf(path), release: { version, purpose }, folder }] : [];
  });
}

export default defineService({
  busNames: [],
  flags: { item: flag.choice('Whose flash to manage', ITEMS, { default: 'bmc' }) },

  async start(context) {
    const { flags, bus, mapper, board, events, log, stopping, onStop } = context;
    const layout = await loadLayout(board, { warn: flags.item === 'bmc' });
    const role = await (flags.item === 'bmc' ? bmcRole : hostRole)(context, layout);
    // With a flash that cannot be read, the running version can still be shown.
    await role.flash.load().catch((error: unknown) => log.error(messageOf(error)));

    const applyTime = mapper.client(ApplyTime, APPLY_TIME_PATH);
    const updater = new Updater({
      role,
      async inspect({ folder, release: announced }, capacity, signal) {
        const { inspect } = await import('./image/inspect.ts');
        const policy = { keyParents: keyParents(context), isFieldMode: await role.isFieldMode() };
        return inspect({ folder, announced, place: role.place, capacity, ...policy, signal });
      },
      discard: (id) =>
        unlessAbsent(bus.client(Delete, IMAGE_MANAGER_SERVICE, versionPath(id)).call('Delete')),
      appliesAtOnce: async () =>
        (await unlessAbsent(applyTime.get('RequestedApplyTime'))) === 'Immediate',
      events,
      log,
      stopping,
      report: bus.report,
    });
    onStop(() => updater.drained());

    bus.addObjectManager(SOFTWARE_PATH);
    bus.serve(SOFTWARE_PATH, DeleteAll, { methods: { DeleteAll: () => updater.deleteAll() } });
    const [software, inventory] = await Promise.all([
      mapper.mirror(SOFTWARE_PATH, [SoftwareVersion, FilePath]),
      mapper.mirror(INVENTORY_PATH, [role.inventoryInterface]),
      role.start(updater),
    ]);

    const item = (): string => inventory.paths(role.inventoryInterface)[0] ?? SYSTEM_PATH;
    inventory.onChange(serveVersions(bus, role, updater, item));

    const takeUpStaged = (): void => updater.setStaged(stagedFor(role, software));
    onStop(software.onChange(takeUpStaged));
    takeUpStaged();
    return { busNames: [role.busName] };
  },
});
