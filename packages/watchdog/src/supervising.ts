import { existsSync } from 'node:fs';
import { HOST_PATH, Host, POST_CODE_PATH, PostCode } from '@pilotlight/interfaces/state';
import { BOOT_WATCH_PATH, BootWatchControl } from '@pilotlight/interfaces/watchdog';
import { messageOf, type ServiceContext, type StartReport } from '@pilotlight/service';
import { readEnvFile } from '@pilotlight/service/config/text';
import { BootWatch } from './boot-watch.ts';
import { type Config, checkConfig, configOf } from './config.ts';
import { reportExpiry, startUnit } from './expiry.ts';
import type { OWN_FLAGS } from './flags.ts';
import { followHost, mirrorHost } from './host.ts';
import { Memory } from './memory.ts';
import { type Expiry, Timer } from './timer.ts';
import { WatchdogObject } from './watchdog-object.ts';

async function loadConfig({ board, paths }: ServiceContext): Promise<Config> {
  const file = [
    board.path('watchdog', 'poweron'),
    paths.onMachine('/etc/default/obmc/watchdog/poweron'),
  ].find((candidate) => existsSync(candidate));

  if (file === undefined) return configOf({});

  const { value, warnings } = checkConfig(await readEnvFile(file), file);
  board.warn(warnings);
  return value;
}

/** Says why the host is about to restart. False if it is off, and so is not to be restarted. */
async function prepareRestart({ mapper, log }: ServiceContext): Promise<boolean> {
  const host = mapper.client(Host, HOST_PATH);
  try {
    if ((await host.get('CurrentHostState')) === 'Off') return false;
    await host.set('RestartCause', 'WatchdogTimer');
  } catch (error) {
    log.warn(`Cannot record the cause of the restart: ${messageOf(error)}`);
  }
  return true;
}

async function act(context: ServiceContext, config: Config, expiry: Expiry): Promise<void> {
  const bootTarget = expiry.actionChosen ? undefined : config.bootTarget;
  const unit = bootTarget ?? config.units[expiry.action];
  reportExpiry(context, expiry, bootTarget ? 'Quiesce' : expiry.action);

  if (unit && (expiry.action === 'PowerOff' || (await prepareRestart(context)))) {
    await startUnit(context, unit);
  }
}

/** The watchdog as one lasting service, which follows the host by itself. */
export async function startSupervising(
  context: ServiceContext<typeof OWN_FLAGS>,
): Promise<StartReport> {
  const { bus, mapper, clock, log, onStop } = context;
  const awaitsEnable = context.flags['await-enable'];
  const memory = new Memory(context);
  const [config, saved] = await Promise.all([loadConfig(context), memory.recall()]);
  const remember = (): void =>
    memory.keep({ timer: timer.state, boot: boot.state, configuredMs: config.intervalMs });

  const timer: Timer = new Timer(config, {
    clock,
    excuse() {
      if (!boot.excusesTimeout) return false;
      log.info('The host does not report to the BMC, so this boot is no longer timed');
      boot.standDown();
      return true;
    },
    onExpiry(expiry) {
      object.announceTimeout(expiry.action);
      void act(context, config, expiry);
    },
    onChange() {
      boot.checkTimer();
      object.publish();
      remember();
    },
  });
  const boot: BootWatch = new BootWatch(config, timer, saved?.boot, awaitsEnable);
  const object: WatchdogObject = new WatchdogObject(bus, config.path, timer, () => boot.hear());
  onStop(() => timer.close());

  // An old deadline must not expire before the host is looked at: it may have booted meanwhile.
  const host = await mirrorHost(mapper);
  if (saved) timer.resume(saved.timer);
  const isEdited = (saved?.configuredMs ?? config.intervalMs) !== config.intervalMs;
  if (isEdited && !timer.state.actionChosen) timer.adjust({ intervalMs: config.intervalMs });
  followHost(host, {
    hear: () => boot.hear(),
    observe(report) {
      boot.observe(report);
      remember();
    },
  });
  await mapper.client(PostCode, POST_CODE_PATH).onChange(() => boot.hear());

  if (awaitsEnable) {
    const TimeBoot = (): void => {
      boot.request();
      remember();
    };
    bus.serve(BOOT_WATCH_PATH, BootWatchControl, { methods: { TimeBoot } });
  }
  return { busNames: [config.service] };
}
