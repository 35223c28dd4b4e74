import { FilePath } from '@pilotlight/interfaces/common';
import { InvalidArgument } from '@pilotlight/interfaces/errors';
import { OLD_DOWNLOAD_PATH, OldDownload } from '@pilotlight/interfaces/legacy-control';
import {
  ADD_TIMEOUT_MS,
  ImageDownload,
  SOFTWARE_PATH,
  versionPath,
} from '@pilotlight/interfaces/software';
import type { Today } from '../today.ts';
import type { Update } from './update.ts';

const MAX_NAME_LENGTH = 4096;

/** The ways in which an image arrives. Both behave as `Update.receive` does. */
export interface Sources {
  local(update: Update, filename: string): Promise<void>;
  tftp(update: Update, request: { server: string; filename: string }): Promise<void>;
}

function checked(name: string, what: string): string {
  if (name.length > 0 && name.length <= MAX_NAME_LENGTH) return name;
  throw InvalidArgument(`${what} has 1 to ${MAX_NAME_LENGTH} characters`);
}

/** Serves the download manager too. The image manager does the downloading. */
export function openSources(today: Today): Sources {
  const { bus, mapper, mirrors } = today;
  const downloads = bus.serve(OLD_DOWNLOAD_PATH, OldDownload, {});

  async function download(ServerAddress: string, filename: string): Promise<string> {
    const request = { ServerAddress, FileName: filename };
    try {
      const manager = mapper.client(ImageDownload, SOFTWARE_PATH);
      const id = await manager.call('FetchViaTFTP', request, { timeoutMs: ADD_TIMEOUT_MS });
      const path = mirrors.versions.get(versionPath(id), FilePath)?.Path ?? '';
      downloads.emit('DownloadComplete', { path, filename });
      return id;
    } catch (error) {
      downloads.emit('DownloadError', { filename });
      throw error;
    }
  }

  return {
    local: (update, filename) =>
      update.receive('Unpacking', checked(filename, 'A file name'), async (signal) =>
        (await import('./local-file.ts')).stageLocalFile(today, filename, signal),
      ),

    tftp(update, { server, filename }) {
      const address = checked(server, 'A server').replace(/^tftp:\/\/|\/$/gi, '');
      const name = checked(filename, 'A file name');
      return update.receive('Downloading', name, () => download(address, name));
    },
  };
}
