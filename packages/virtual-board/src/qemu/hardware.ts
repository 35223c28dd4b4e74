// Asks QEMU what it has built, so that whatever further arguments have added counts too.

import type { Hardware, Processor } from '../host/host.ts';
import type { QemuProcess } from './process.ts';

interface Thread {
  'qom-path': string;
  props: Record<string, number>;
}

interface BlockDevice {
  qdev?: string;
  removable: boolean;
  inserted?: { image: { 'virtual-size': number } };
}

const VENDORS: Record<string, string> = { GenuineIntel: 'Intel', AuthenticAMD: 'AMD' };

async function processors(qemu: QemuProcess): Promise<Processor[]> {
  const threads = await qemu.execute<Thread[]>('query-cpus-fast');
  const text = (property: string): Promise<string> =>
    qemu.execute('qom-get', { path: threads[0]?.['qom-path'], property });
  const [vendor, model] = [await text('vendor'), await text('model-id')];

  return [...new Set(threads.map(({ props }) => props['socket-id']))].map((socket) => {
    const own = threads.filter(({ props }) => props['socket-id'] === socket);
    return {
      vendor: VENDORS[vendor] ?? vendor,
      model: model.trim(),
      cores: own.filter(({ props }) => !props['thread-id']).length,
      threads: own.length,
    };
  });
}

async function diskBytes(qemu: QemuProcess): Promise<number[]> {
  const devices = await qemu.execute<BlockDevice[]>('query-block');
  return devices.flatMap(({ qdev, removable, inserted }) => {
    const isDisk = qdev && !qdev.startsWith('/machine/system.flash') && !removable;
    return isDisk && inserted ? inserted.image['virtual-size'] : [];
  });
}

/** QMP has no query that lists every model of card. */
async function macAddresses(qemu: QemuProcess): Promise<string[]> {
  const query = { 'command-line': 'info network' };
  const listing = await qemu.execute<string>('human-monitor-command', query);
  return [...new Set(listing.match(/(?<=macaddr=)[\da-f:]{17}/g))];
}

export async function queryHardware(qemu: QemuProcess): Promise<Omit<Hardware, 'bootType'>> {
  const memory = await qemu.execute<Record<string, number>>('query-memory-size-summary');
  return {
    processors: await processors(qemu),
    memoryBytes: (memory['base-memory'] ?? 0) + (memory['plugged-memory'] ?? 0),
    diskBytes: await diskBytes(qemu),
    macAddresses: await macAddresses(qemu),
  };
}
