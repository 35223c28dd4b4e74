import { unlessAbsent } from '@pilotlight/bus';
import { FactoryReset } from '@pilotlight/interfaces/common';
import { Unavailable, UnsupportedRequest } from '@pilotlight/interfaces/errors';
import { OLD_BMC_FLASH_PATH, OldBmcFlash } from '@pilotlight/interfaces/legacy-control';
import {
  APPLY_TIME_PATH,
  ApplyTime,
  BMC_UPDATER_SERVICE,
  SOFTWARE_PATH,
} from '@pilotlight/interfaces/software';
import { messageOf, sleep } from '@pilotlight/service';
import { rebootBmc } from '../power.ts';
import type { Today } from '../today.ts';
import { facet, View } from '../view.ts';
import type { Sources } from './sources.ts';
import { type Phase, Update } from './update.ts';

/** The old daemon's words, which scripts wait for. */
const STATUS: Partial<Record<Phase, string>> = {
  Downloading: 'Downloading',
  DownloadFailed: 'Download Error',
  Unpacking: 'Checking Image',
  UnpackFailed: 'Unpack Error',
  NotReady: 'Checking Image',
  Ready: 'Image ready to apply.',
  Activating: 'Writing images to flash',
  Active: 'Apply Complete.  Reboot to take effect.',
  Failed: 'Apply failed',
};

const REFUSED: readonly Phase[] = ['Rejected', 'Invalid'];

/** The updater is still busy for a moment after a version has become Active. */
const RESET_ATTEMPTS = 50;
const RESET_RETRY_MS = 100;

const DEFAULT_OPTIONS = {
  preserve_network_settings: true,
  restore_application_defaults: false,
  update_kernel_and_apps: false,
  clear_persistent_files: false,
  auto_apply: false,
};

type Options = typeof DEFAULT_OPTIONS;

/** Settings are kept or erased as a whole. To do either when asked for a part would be wrong. */
function wantsFactoryReset(options: Options): boolean {
  if (!options.restore_application_defaults && !options.clear_persistent_files) return false;
  if (options.clear_persistent_files && !options.preserve_network_settings) return true;

  throw UnsupportedRequest(
    'Settings are kept or erased as a whole; to erase them, ' +
      'set clear_persistent_files and unset preserve_network_settings',
  );
}

export function serveBmcFlash(today: Today, sources: Sources): void {
  const { bus, mapper, clock, log } = today;
  const update = new Update(today, ['BMC', 'System']);
  const options = { ...DEFAULT_OPTIONS };

  /** The factory reset that goes with this update. Until it is arranged, that is not complete. */
  let reset: { version?: string; failure?: string } | undefined;

  function status(): string {
    const { phase, reason } = update.status;
    if (REFUSED.includes(phase)) return `Verify error: ${reason}`;

    const isResetDue = phase === 'Active' && reset?.version === update.version;
    if (isResetDue && reset?.failure) return `Apply Incomplete, no factory reset: ${reset.failure}`;
    return STATUS[isResetDue ? 'Activating' : phase] ?? 'Idle';
  }

  async function arrangeFactoryReset(): Promise<void> {
    const updater = bus.client(FactoryReset, BMC_UPDATER_SERVICE, SOFTWARE_PATH);
    for (let attempt = 1; ; attempt++) {
      try {
        return await updater.call('Reset');
      } catch (error) {
        if (!Unavailable.is(error) || attempt === RESET_ATTEMPTS) throw error;
        await sleep(clock, RESET_RETRY_MS, today.stopping);
      }
    }
  }

  async function resetIfWritten(): Promise<void> {
    const own = { version: update.version };
    reset = own;
    try {
      await update.written();
      if (reset !== own || update.version !== own.version) return;
      await arrangeFactoryReset();
      reset = undefined;
    } catch (error) {
      if (reset === own) reset = { ...own, failure: messageOf(error) };
    } finally {
      view.refresh(OLD_BMC_FLASH_PATH);
    }
  }

  async function apply(): Promise<void> {
    const erases = wantsFactoryReset(options);
    if (erases) {
      const time = mapper.client(ApplyTime, APPLY_TIME_PATH).get('RequestedApplyTime');
      if ((await unlessAbsent(time)) === 'Immediate') {
        throw UnsupportedRequest('The BMC would reboot before the reset: ApplyTime is Immediate');
      }
    }

    await update.apply();
    reset = undefined;
    if (erases) void resetIfWritten();
  }

  async function afterArrival(arrival: Promise<void>): Promise<void> {
    await arrival.catch((error: unknown) => {
      if (REFUSED.includes(update.status.phase)) options.auto_apply = false;
      throw error;
    });
    if (options.auto_apply) await apply();
  }

  const option = (name: keyof Options) => (value: boolean) => {
    options[name] = value;
  };

  const view: View = new View(
    bus,
    facet(OldBmcFlash, {
      values: () => ({ ...options, status: status(), filename: update.filename }),
      setters: {
        preserve_network_settings: option('preserve_network_settings'),
        restore_application_defaults: option('restore_application_defaults'),
        clear_persistent_files: option('clear_persistent_files'),
        auto_apply: option('auto_apply'),
        update_kernel_and_apps(isWanted) {
          if (isWanted) throw UnsupportedRequest('A slot is written whole, with its boot loader');
        },
      },
      methods: {
        update: ({ filename }) => afterArrival(sources.local(update, filename)),
        updateViaTftp(request) {
          const arrival = sources.tftp(update, request);
          view.emit(OLD_BMC_FLASH_PATH, OldBmcFlash, 'TftpDownload', request);
          void afterArrival(arrival)
            .catch((error: unknown) => log.warn(`The BMC's update stopped: ${messageOf(error)}`))
            .then(() => view.refresh(OLD_BMC_FLASH_PATH));
        },
        Apply: apply,
        Abort: () => update.abort(),
        PrepareForUpdate: () => rebootBmc(mapper),
        GetUpdateProgress() {
          const { phase, reason, percent } = update.status;
          const isWritten = phase === 'Activating' || phase === 'Active';
          const detail = isWritten ? `Written: ${percent}%` : reason;
          return detail ? `${status()}\n${detail}\n` : `${status()}\n`;
        },
      },
    }),
  ).show(OLD_BMC_FLASH_PATH);

  update.changes.add(() => view.refresh(OLD_BMC_FLASH_PATH));
}
