import { setMaxListeners } from 'node:events';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readConf } from '@pilotlight/hwmon/conf';
import { HWMON_CLASS } from '@pilotlight/hwmon/kinds';
import { SENSORS_PATH } from '@pilotlight/interfaces/sensor';
import { defineService, flag, type ServiceContext, UserError } from '@pilotlight/service';
import { systemAttributes } from './attributes.ts';
import { entriesOf } from './chip.ts';
import { Devices } from './devices.ts';
import { followHostPower } from './host-power.ts';
import { Reader } from './reader.ts';
import { OVERRIDES_FORMAT } from './surroundings.ts';
import { atMost, every } from './timing.ts';

/** sysfs tells nobody when a chip comes or goes. */
const SCAN_INTERVAL_MS = 3000;

/** A hung chip delays the start by no more than this. */
const FIRST_SCAN_MS = 2000;

const FLAGS = {
  path: flag.string('Read only this hwmon folder', { short: 'p' }),
  'dev-path': flag.string('Read only this device, such as /devices/platform/i2c/3-0068', {
    short: 'o',
  }),
  'sensor-id': flag.string('The word that tells this instance from others in its bus name', {
    short: 'i',
  }),
  config: flag.string('Use this conf file instead of looking for one', { short: 'c' }),
};

type Context = ServiceContext<typeof FLAGS>;

/** The crypto module takes 0.4 MB, so it is loaded only if there is something to hash. */
const hashOf = (text: string): number =>
  process.getBuiltinModule('node:crypto').createHash('sha256').update(text).digest().readUInt32BE();

function instanceId({ flags }: Context): string {
  const scope = flags.path ?? flags['dev-path'];
  const hash = scope && hashOf(scope);
  const id = flags['sensor-id'] ?? String(hash ?? 0);
  if (!/^[\w-]{1,64}$/.test(id)) throw new UserError('--sensor-id: use letters, digits, _ and -');
  return id;
}

function folderLister({ flags, paths, log }: Context): () => string[] {
  const { path, 'dev-path': device } = flags;
  if (path !== undefined) {
    const folder = path.startsWith('/sys/') ? paths.onMachine(path) : resolve(path);
    if (!existsSync(folder)) log.warn(`${folder} is not there yet`);
    return () => [folder];
  }

  const parent = paths.onMachine(
    device ? join('/sys', device.replace(/^\/sys/, ''), 'hwmon') : HWMON_CLASS,
  );
  return () => entriesOf(parent).map((name) => join(parent, name));
}

export default defineService({
  busNames: [],
  flags: FLAGS,
  async start(context) {
    const { bus, board, clock, flags, storage, stopping, onStop } = context;
    const id = instanceId(context);
    const [conf, overrides, hostPower] = await Promise.all([
      flags.config === undefined ? undefined : readConf(flags.config),
      storage.open(`thresholds-${id}.json`, OVERRIDES_FORMAT, {}),
      followHostPower(context),
    ]);
    board.warn(conf?.warnings ?? []);

    // Each slow read listens for the stop, and there may be many.
    setMaxListeners(0, stopping);
    const reader = new Reader(systemAttributes, clock, stopping);
    const around = { ...context, reader, overrides, hostPower, claimed: new Map() };
    const devices = new Devices(around, folderLister(context), conf?.value);
    const scan = (): Promise<void> => devices.scan().catch(bus.report);
    onStop(() => devices.close());
    onStop(every(clock, SCAN_INTERVAL_MS, scan));

    bus.addObjectManager(SENSORS_PATH);
    await atMost(clock, FIRST_SCAN_MS, scan());
    return { busNames: [`xyz.openbmc_project.Hwmon-${id}.Hwmon1`] };
  },
});
