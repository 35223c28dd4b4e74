// A new BMC version is on trial until it has reached Ready.

import { otherSlot, type Slot } from '@pilotlight/firmware/boot-record';
import { versionId } from '@pilotlight/firmware/manifest';
import { UpdateError } from '@pilotlight/interfaces/software';
import { BMC_PATH, Bmc } from '@pilotlight/interfaces/state';
import { REBOOT_TARGET } from '@pilotlight/interfaces/systemd';
import { messageOf, type ServiceContext, Systemd } from '@pilotlight/service';
import type { Flash } from './flash/flash.ts';
import { withLabel, withPriority } from './slots.ts';

const ROLLED_BACK = 'It did not reach Ready, and was rolled back';

async function recordRollback(context: ServiceContext, flash: Flash, failed: Slot): Promise<void> {
  const label = flash.record.labels[failed];
  await flash.update((record) => {
    const marked = withLabel(record, failed, label && { ...label, failure: ROLLED_BACK });
    return { ...withPriority(marked, otherSlot(failed), 0), trial: undefined };
  });
  if (!label) return;

  context.log.warn({ version: label.version }, ROLLED_BACK);
  context.events.record({
    message: UpdateError.RolledBack.errorName,
    severity: 'Error',
    data: { VERSION: label.version, VERSION_ID: versionId(label), REASON: ROLLED_BACK },
  });
}

/** The boot loader catches a version that never gets this far; this catches one that hangs later. */
async function awaitReady(
  { bus, mapper, clock, log, onStop }: ServiceContext,
  flash: Flash,
  running: Slot,
  timeoutMs: number,
): Promise<void> {
  const bmc = await mapper.follow(Bmc, BMC_PATH);
  const failed = (error: unknown): void => log.error(`Cannot end the trial: ${messageOf(error)}`);

  function stopWatching(): void {
    cancel();
    bmc.close();
  }

  async function giveUp(): Promise<void> {
    stopWatching();
    log.error('This version has not reached Ready; going back to the previous one');
    await flash.update((record) => ({ ...record, primary: otherSlot(running) }));
    await new Systemd(bus).startUnit(REBOOT_TARGET);
  }

  async function confirmIfReady(): Promise<void> {
    if (bmc.values?.CurrentBMCState !== 'Ready') return;
    stopWatching();
    await flash.update((record) =>
      record.trial === running ? { ...record, trial: undefined } : record,
    );
  }

  const cancel = clock.after(timeoutMs, () => giveUp().catch(failed));
  onStop(stopWatching);
  bmc.onChange(() => confirmIfReady().catch(failed));
  await confirmIfReady().catch(failed);
}

/** Takes up a trial from wherever the last boot left it. */
export async function superviseTrial(
  context: ServiceContext,
  flash: Flash,
  running: Slot,
  timeoutMs: number,
): Promise<void> {
  const { trial, primary } = flash.record;
  if (trial === running) await awaitReady(context, flash, running, timeoutMs);
  else if (trial && trial !== primary) await recordRollback(context, flash, trial);
}
