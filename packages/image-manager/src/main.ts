import { type Bus, implement } from '@pilotlight/bus';
import { readOsRelease } from '@pilotlight/firmware/os-release';
import { Delete, FilePath } from '@pilotlight/interfaces/common';
import { Compatible } from '@pilotlight/interfaces/inventory';
import {
  ExtendedVersion,
  IMAGE_MANAGER_SERVICE,
  ImageAdd,
  ImageDownload,
  SOFTWARE_PATH,
  SoftwareVersion,
  Tftp,
  versionPath,
} from '@pilotlight/interfaces/software';
import { defineService } from '@pilotlight/service';
import { watchDropFolder } from './drop-folder.ts';
import { ImageManager } from './image-manager.ts';
import { writeStatusOf } from './open-files.ts';
import { type StagedImage, StagingArea } from './staging-area.ts';
import { Updaters } from './updaters.ts';

function publish(bus: Bus, { id, folder, manifest }: StagedImage, remove: () => unknown): void {
  const { version, purpose, extendedVersion = '', compatibleNames } = manifest;
  bus.add(
    versionPath(id),
    implement(SoftwareVersion, { values: { Version: version, Purpose: purpose } }),
    implement(ExtendedVersion, { values: { ExtendedVersion: extendedVersion } }),
    implement(Compatible, { values: { Names: compatibleNames } }),
    implement(FilePath, { values: { Path: folder } }),
    implement(Delete, { methods: { Delete: remove } }),
  );
}

export default defineService({
  busNames: [IMAGE_MANAGER_SERVICE],
  async start({ bus, mapper, paths, clock, events, log, stopping, onStop }) {
    const area = new StagingArea(paths, clock);
    const manager: ImageManager = new ImageManager({
      area,
      updaters: await Updaters.watch(bus, mapper, clock),
      osRelease: () => readOsRelease(paths),
      publish: (image) => publish(bus, image, () => manager.delete(image.id)),
      withdraw: ({ id }) => bus.remove(versionPath(id)),
      events,
      log,
      stopping,
    });
    onStop(() => manager.drained());

    const download = (request: { FileName: string; ServerAddress: string }): Promise<string> =>
      manager.download(async (destination) => {
        const { fetchViaTftp } = await import('./tftp.ts');
        const { FileName: file, ServerAddress: server } = request;
        await fetchViaTftp({ file, server, clock, signal: stopping }, destination);
      });

    bus.addObjectManager(SOFTWARE_PATH);
    await manager.start();
    bus.add(
      SOFTWARE_PATH,
      implement(ImageAdd, {
        methods: { Add: async ({ FileName }) => manager.add(await area.upload(FileName)) },
      }),
      implement(Tftp, { methods: { DownloadViaTFTP: download } }),
      implement(ImageDownload, { methods: { FetchViaTFTP: download } }),
    );

    const stopWatching = await watchDropFolder({
      directory: area.directory,
      writeStatusOf,
      isWhole: async (file) => (await import('./unpack.ts')).isWhole(file, stopping),
      take: (file) => manager.add(file),
      clock,
      log,
    });
    onStop(stopWatching);
  },
});
