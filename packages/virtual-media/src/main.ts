import { VIRTUAL_MEDIA_ROOT, VIRTUAL_MEDIA_SERVICE } from '@pilotlight/interfaces/virtual-media';
import { defineService } from '@pilotlight/service';
import { Drive } from './drive.ts';
import { DriveObject } from './drive-object.ts';
import { Gadget } from './gadget.ts';
import { Options } from './options.ts';
import { Shelf } from './shelf.ts';

export default defineService({
  busNames: [VIRTUAL_MEDIA_SERVICE],
  async start({ bus, board, clock, log, paths, storage, onStop }) {
    bus.addObjectManager(VIRTUAL_MEDIA_ROOT);
    const options = await board.section('virtualMedia', Options);
    if (!options) return;

    const folder = options.folder === undefined ? paths.state : paths.onMachine(options.folder);
    const drive = new Drive({
      gadget: new Gadget(paths.onMachine(options.lun), clock),
      shelf: new Shelf(storage, { ...options, folder, runFolder: paths.run }),
      clock,
      log,
      // Loaded on demand: most BMCs never need an HTTP client.
      download: async (source, signal) =>
        (await import('./download.ts')).download(source, options.stallTimeoutMs, signal),
      onChange: () => object.publish(),
    });
    const object: DriveObject = new DriveObject(bus, drive);
    onStop(() => drive.close());

    await drive.restore();
    object.publish();
  },
});
