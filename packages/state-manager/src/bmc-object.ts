import { type Infer, StandardError, unlessAbsent } from '@pilotlight/bus';
import { BMC_PATH, Bmc, type BmcState } from '@pilotlight/interfaces/state';
import { BOOTED_TARGET, REBOOT_TARGET, SYSTEMD_SERVICE } from '@pilotlight/interfaces/systemd';
import { messageOf, type ServiceContext, Systemd } from '@pilotlight/service';
import { rebootBlocker } from './blockers.ts';
import type { BmcBoot } from './bmc-boot.ts';

/** Serves the BMC's own state. `ready` resolves once every service has started. */
export async function serveBmc(
  { bus, mapper, log, stopping }: ServiceContext,
  boot: BmcBoot,
): Promise<{ ready: Promise<void> }> {
  const systemd = new Systemd(bus);
  let isRebooting = false;
  let deferred: AbortController | undefined;
  let announceReady = (): void => undefined;
  const ready = new Promise<void>((resolve) => {
    announceReady = resolve;
  });

  async function reboot(): Promise<void> {
    const before = bmc.get('CurrentBMCState');
    isRebooting = true;
    bmc.update({ CurrentBMCState: 'NotReady' });
    await boot.noteRebootRequested(true);

    try {
      await systemd.startUnit(REBOOT_TARGET, 'replace-irreversibly');
    } catch (error) {
      await endReboot(before);
      throw error;
    }
  }

  function endReboot(CurrentBMCState: Infer<typeof BmcState>): Promise<void> {
    isRebooting = false;
    bmc.update({ CurrentBMCState, RequestedBMCTransition: 'None' });
    return boot.noteRebootRequested(false);
  }

  async function rebootWhenFree(signal: AbortSignal): Promise<void> {
    try {
      await mapper.until(async () => !(await rebootBlocker(mapper)), signal);
      signal.throwIfAborted();
      await reboot();
    } catch (error) {
      if (!signal.aborted) log.error(`Cannot reboot the BMC: ${messageOf(error)}`);
    }
  }

  const bmc = bus.serve(BMC_PATH, Bmc, {
    values: {
      RequestedBMCTransition: 'None',
      CurrentBMCState: 'NotReady',
      LastRebootTime: BigInt(boot.at),
      LastRebootCause: boot.cause,
    },
    setters: {
      async RequestedBMCTransition(transition): Promise<void> {
        deferred?.abort();
        if (transition === 'None' || isRebooting) return;

        // A BMC whose mapper is broken needs its reboot all the more.
        const blocker = await unlessAbsent(rebootBlocker(mapper));
        if (!blocker) return reboot();

        log.info(`The BMC's reboot waits for ${blocker}`);
        deferred = new AbortController();
        void rebootWhenFree(deferred.signal);
      },
    },
  });
  stopping.addEventListener('abort', () => deferred?.abort());

  function becomeReady(): void {
    if (!isRebooting) bmc.update({ CurrentBMCState: 'Ready' });
    announceReady();
  }

  let stopListening = (): void => undefined;
  async function followInit(): Promise<void> {
    try {
      stopListening();
      stopListening = await systemd.onJobFinished(({ unit, result }) => {
        if (unit !== BOOTED_TARGET || result !== 'done') return;

        // Run on its own beside `pilotlight up`, this service outlives the reboot.
        if (isRebooting) void endReboot('Ready');
        becomeReady();
      });
      if (await systemd.isActive(BOOTED_TARGET)) becomeReady();
    } catch (error) {
      if (stopping.aborted) return;
      log.warn(`Cannot tell if the BMC has booted: ${messageOf(error)}`);
      // An init that is only busy will not say again that the boot has ended.
      if (StandardError.Timeout.is(error)) void followInit();
    }
  }

  bus.names.onChange(({ name }) => {
    if (name === SYSTEMD_SERVICE && bus.names.ownerOf(name)) void followInit();
  });
  if (bus.names.ownerOf(SYSTEMD_SERVICE)) await followInit();
  return { ready };
}
