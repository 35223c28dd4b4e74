import { leafOf } from '@pilotlight/bus';
import { InvalidArgument, NotAllowed, Unavailable } from '@pilotlight/interfaces/errors';
import {
  OLD_HOST_FLASH_PATH,
  OldFlash,
  OldSharedResource,
} from '@pilotlight/interfaces/legacy-control';
import { HOST_UPDATER_SERVICE } from '@pilotlight/interfaces/software';
import { messageOf } from '@pilotlight/service';
import type { Today } from '../today.ts';
import { facet, View } from '../view.ts';
import { quoted } from '../words.ts';
import type { Sources } from './sources.ts';
import { type Phase, type Status, Update } from './update.ts';

const STATUS: Partial<Record<Phase, string>> = {
  Idle: 'Idle',
  Downloading: 'Downloading',
  Unpacking: 'Flashing',
  NotReady: 'Checking Image',
  Ready: 'Image ready to apply.',
  Active: 'Flash Done',
};

const MAX_TEXT_LENGTH = 1024;

function statusOf({ phase, reason, percent }: Status): string {
  if (phase === 'Activating') return `Flashing: ${percent}%`;
  if (phase === 'Reported') return reason;
  return STATUS[phase] ?? `Flash Error: ${reason}`;
}

function limited(text: string): string {
  if (text.length > 0 && text.length <= MAX_TEXT_LENGTH) return text;
  throw InvalidArgument(`Expected 1 to ${MAX_TEXT_LENGTH} characters`);
}

export function serveHostFlash(today: Today, sources: Sources): void {
  const update = new Update(today, ['Host']);

  /** The name under which a client has locked the flash. */
  let holder: string | undefined;

  function lockState(): { lock: boolean; name: string } {
    const name = update.isBusy ? HOST_UPDATER_SERVICE : holder;
    return { lock: name !== undefined, name: name ?? '' };
  }

  function requireUnlocked(): void {
    const { lock, name } = lockState();
    if (lock) throw Unavailable(`The flash is locked by ${quoted(name)}`);
  }

  const flash = facet(OldFlash, {
    values: () => ({
      filename: update.filename,
      status: statusOf(update.status),
      flasher_name: HOST_UPDATER_SERVICE,
      flasher_path: update.version ?? '',
      flasher_instance: leafOf(update.version ?? ''),
    }),
    methods: {
      async update({ filename }) {
        requireUnlocked();
        await sources.local(update, filename);
        await update.apply();
      },
      updateViaTftp(request) {
        requireUnlocked();
        const arrival = sources.tftp(update, request);
        view.emit(OLD_HOST_FLASH_PATH, OldFlash, 'Download', request);
        arrival
          .then(() => update.apply())
          .catch((error) => today.log.warn(`The host's update stopped: ${messageOf(error)}`));
      },
      error: ({ message }) => update.abort(limited(message)),
      done: () => update.written(),
      init: () => update.reset(),
    },
  });

  const resource = facet(OldSharedResource, {
    values: lockState,
    methods: {
      isLocked: lockState,
      lock({ name }) {
        requireUnlocked();
        holder = limited(name);
      },
      unlock() {
        if (update.isBusy) throw NotAllowed('The flash is being updated');
        holder = undefined;
      },
    },
  });

  const view: View = new View(today.bus, flash, resource).show(OLD_HOST_FLASH_PATH);
  update.changes.add(() => view.refresh(OLD_HOST_FLASH_PATH));
  update.installs.add(() => view.emit(OLD_HOST_FLASH_PATH, OldFlash, 'Updated', {}));
}
