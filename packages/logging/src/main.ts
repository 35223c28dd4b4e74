import { LOGGING_PATH, LOGGING_SERVICE, LogCapacity } from '@pilotlight/interfaces/logging';
import { defineService } from '@pilotlight/service';
import { FileArchive } from './archive.ts';
import { EntryObjects } from './entry-objects.ts';
import { EventLog } from './event-log.ts';
import { readFirmwareVersion } from './firmware-version.ts';
import { serveCommit, serveCreate } from './manager-objects.ts';
import { Options } from './options.ts';
import { quiesceRunningHost, serveQuiesceSetting } from './quiesce.ts';

export default defineService({
  busNames: [LOGGING_SERVICE],
  async start(context) {
    const { bus, board, clock, paths, storage, onStop } = context;
    bus.addObjectManager(LOGGING_PATH);

    const options = await board.section('logging', Options);
    const archive = await FileArchive.open(storage);
    let firmwareVersion: Promise<string> | undefined;

    const events: EventLog = new EventLog(options, {
      archive,
      clock,
      view: new EntryObjects(
        bus,
        () => events,
        (id) => archive.fileOf(id),
      ),
      firmwareVersion: () => (firmwareVersion ??= readFirmwareVersion(paths)),
      quiescesOnHardwareError: await serveQuiesceSetting(context, options.quiesceOnHwError),
      quiesceHost: () => void quiesceRunningHost(context),
    });
    onStop(() => events.drained());

    const { entries, lastId } = await archive.load();
    await events.restore(entries, lastId);
    bus.serve(LOGGING_PATH, LogCapacity, {
      values: { MaxErrors: options.maxErrors, MaxInformational: options.maxInformational },
    });
    serveCreate(context, events);
    serveCommit(context, events, options.maxEntryBytes);
  },
});
