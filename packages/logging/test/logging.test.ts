import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unlessAbsent } from '@pilotlight/bus';
import { Association } from '@pilotlight/interfaces/association';
import { Delete, DeleteAll, OperationalStatus } from '@pilotlight/interfaces/common';
import {
  ErrorBlocksTransition,
  LOGGING_MANAGER_PATH,
  LOGGING_PATH,
  LOGGING_SERVICE,
  LOGGING_SETTINGS_PATH,
  LogEntry,
  LoggingCreate,
  LoggingManager,
  LoggingSettings,
  logEntryPath,
} from '@pilotlight/interfaces/logging';
import { SoftwareVersion } from '@pilotlight/interfaces/software';
import { HOST_PATH, Host } from '@pilotlight/interfaces/state';
import { SYSTEMD_PATH, SYSTEMD_SERVICE, SystemdManager } from '@pilotlight/interfaces/systemd';
import { output, Rig, type RigOptions, run } from '@pilotlight/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Report, sizeOf } from '../src/entry.ts';
import logging from '../src/index.ts';
import { parseRecords, reportFrom } from '../src/journal.ts';
import { readEntries } from '../src/listing.ts';

const CPU = '/xyz/openbmc_project/inventory/system/cpu0';
const BLAME_CPU = { CALLOUT_INVENTORY_PATH: CPU };

async function start(section = '', root: RigOptions['root'] = {}) {
  const rig = await Rig.start({ board: { 'board.yaml': `logging: {${section}}` }, root });
  let service = await rig.run(logging);
  const { bus } = rig;

  return {
    rig,
    folder: join(rig.site.stateDir, 'logging', 'entries'),
    manager: bus.client(LoggingManager, LOGGING_SERVICE, LOGGING_MANAGER_PATH),
    settings: bus.client(LoggingSettings, LOGGING_SERVICE, LOGGING_SETTINGS_PATH),
    create: (Severity: Report['severity'] = 'Error', AdditionalData = {}, Message = 'a.Fault') =>
      bus
        .client(LoggingCreate, LOGGING_SERVICE, LOGGING_PATH)
        .call('Create', { Message, Severity, AdditionalData }),
    entry: (id: number) => bus.client(LogEntry, LOGGING_SERVICE, logEntryPath(id)),
    remove: (id: number) => bus.client(Delete, LOGGING_SERVICE, logEntryPath(id)).call('Delete'),
    clear: () => bus.client(DeleteAll, LOGGING_SERVICE, LOGGING_PATH).call('DeleteAll'),
    ids: async () => (await readEntries(bus)).map(({ id }) => id),
    async restart(meanwhile = () => {}) {
      await service.stop();
      meanwhile();
      service = await rig.run(logging);
    },
  };
}

describe('entries', () => {
  test('keep every value across a restart', async () => {
    const log = await start('', { 'etc/os-release': 'VERSION_ID="2.14.0"\n' });
    expect(await log.create('Critical', { ...BLAME_CPU, NOTE: 'a=b\n"ü"' })).toBe(logEntryPath(1));
    await log.entry(1).set('Resolution', 'Reseated');
    await log.entry(1).set('Resolved', true);

    const before = await log.entry(1).getAll();
    expect(before).toMatchObject({
      Id: 1,
      Severity: 'Critical',
      Message: 'a.Fault',
      AdditionalData: { NOTE: 'a=b\n"ü"' },
      Resolution: 'Reseated',
      Resolved: true,
    });
    await log.restart();
    expect(await log.entry(1).getAll()).toEqual(before);
    expect(await log.rig.mapper.client(SoftwareVersion, logEntryPath(1)).get('Version')).toBe(
      '2.14.0',
    );
  });

  test('never reuse an id until the log is cleared', async () => {
    const log = await start();
    await Promise.all([log.create(), log.create()]);
    await log.remove(2);
    await log.restart();
    expect(await log.create()).toBe(logEntryPath(3));

    await log.clear();
    expect(readdirSync(log.folder)).toEqual([]);
    await log.restart();
    expect(await log.create()).toBe(logEntryPath(1));
  });

  test('lose the oldest at the cap, and informational ones never push errors out', async () => {
    const log = await start('maxErrors: 3');
    await Promise.all(Array.from({ length: 5 }, () => log.create('Warning')));
    await Promise.all(
      Array.from({ length: 25 }, (_, n) => log.create(n % 2 ? 'Debug' : 'Informational')),
    );

    expect(await log.ids()).toEqual([3, 4, 5, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30]);
    expect(readdirSync(log.folder)).toHaveLength(13);
  });

  test('are refused when too large', async () => {
    const log = await start('maxEntryBytes: 1024');
    await expect(log.create('Error', { A: 'x'.repeat(1024) })).rejects.toThrow('the limit is 1024');
    expect(await log.create()).toBe(logEntryPath(1));
    await expect(log.entry(1).set('Resolution', 'x'.repeat(1025))).rejects.toThrow('at most 1024');
  });

  test('are skipped and reported when their file is empty, cut short or a copy', async () => {
    const log = await start();
    await Promise.all([log.create(), log.create(), log.create(), log.create()]);

    await log.restart(() => {
      const first = readFileSync(join(log.folder, '1.json'), 'utf8');
      writeFileSync(join(log.folder, '2.json'), '');
      writeFileSync(join(log.folder, '3.json'), first.slice(0, 50));
      writeFileSync(join(log.folder, '4.json'), first);
    });
    await expect.poll(log.ids).toEqual([1, 5, 6, 7]);
    expect(await log.entry(5).get('Message')).toBe('xyz.openbmc_project.Common.File.Error.Read');
  });

  test('are not acknowledged unless they are stored', async () => {
    const log = await start();
    await log.create();
    rmSync(log.folder, { recursive: true });
    writeFileSync(log.folder, '');

    await expect(log.create()).rejects.toThrow('Cannot save');
    await expect(log.entry(1).set('Resolved', true)).rejects.toThrow('Cannot save');
    expect(await readEntries(log.rig.bus)).toMatchObject([{ id: 1, resolved: false }]);
  });
});

describe('a callout', () => {
  test('is an association until the entry is resolved or deleted', async () => {
    const log = await start();
    const { rig } = log;
    await rig.peer('org.example.Inventory', (bus) =>
      bus.serve(CPU, OperationalStatus, { values: { Functional: true } }),
    );
    const faults = () =>
      unlessAbsent(rig.mapper.client(Association, `${CPU}/fault`).get('endpoints'));

    await log.create('Error', BLAME_CPU);
    await expect.poll(faults).toEqual([logEntryPath(1)]);
    await log.entry(1).set('Resolved', true);
    await expect.poll(faults).toBeUndefined();
    await log.entry(1).set('Resolved', false);
    await expect.poll(faults).toEqual([logEntryPath(1)]);

    await log.remove(1);
    await expect.poll(faults).toBeUndefined();
    expect(await rig.mapper.subtreePaths(`${LOGGING_PATH}/entry`)).toEqual([]);
  });

  test("is looked up in the board's table of devices, and must be a path", async () => {
    const log = await start('deviceCallouts: {/sys/i2c: system, /sys/i2c/3-0068: system/cpu0}');
    await log.create('Error', { CALLOUT_DEVICE_PATH: '/sys/i2c/3-0068/hwmon/hwmon2' });
    await log.create('Error', { CALLOUT_DEVICE_PATH: '/sys/i2c2', CALLOUT_INVENTORY_PATH: 'a b' });

    expect((await readEntries(log.rig.bus)).map(({ callouts }) => callouts)).toEqual([[CPU], []]);
  });

  test('quiesces the host and blocks it until resolved, when that is asked for', async () => {
    const log = await start();
    const started: string[] = [];
    await log.rig.peer(SYSTEMD_SERVICE, (bus) =>
      bus.serve(SYSTEMD_PATH, SystemdManager, {
        methods: {
          StartUnit: ({ name }) => `/job/${started.push(name)}`,
          LoadUnit: () => '/',
          Subscribe() {},
        },
      }),
    );
    await log.rig.peer('org.example.State', (bus) =>
      bus.serve(HOST_PATH, Host, {
        values: {
          CurrentHostState: 'Running',
          RequestedHostTransition: 'On',
          AllowedHostTransitions: [],
          RestartCause: 'Unknown',
        },
      }),
    );
    const blocks = () => log.rig.mapper.subtreePaths('/', [ErrorBlocksTransition]);

    await log.create('Error', BLAME_CPU);
    await log.settings.set('QuiesceOnHwError', true);
    await log.create('Informational', BLAME_CPU);
    await log.create('Error');
    await log.create('Error', BLAME_CPU);
    await expect.poll(() => started).toEqual(['obmc-host-quiesce@0.target']);

    await log.restart();
    expect(await log.settings.get('QuiesceOnHwError')).toBe(true);
    expect(await blocks()).toEqual([`${LOGGING_PATH}/block4`]);
    await log.entry(4).set('Resolved', true);
    await expect.poll(blocks).toEqual([]);
    expect(started).toHaveLength(1);
  });
});

describe('Commit', () => {
  test("takes the transaction's metadata and level from the journal", async () => {
    const log = await start();
    const folder = join(log.rig.site.root, 'var/log/journal');
    mkdirSync(folder, { recursive: true });
    const record = (time: number, fields: string) =>
      `__REALTIME_TIMESTAMP=${time}\n__MONOTONIC_TIMESTAMP=${time}\n_BOOT_ID=${'a'.repeat(32)}\n${fields}\n\n`;
    const input =
      record(1, 'TRANSACTION_ID=77\nPRIORITY=6\nERRNO=1\nSTEP=open') +
      record(2, `TRANSACTION_ID=77\nPRIORITY=2\nMESSAGE=Oh\n_PID=42\n_UID=0\nERRNO=5`) +
      record(3, 'TRANSACTION_ID=78\nOTHER=1');
    const convert = ['-o', join(folder, 'system.journal'), '-'];
    await output(run('/lib/systemd/systemd-journal-remote', convert, { input }));

    expect(await log.manager.call('Commit', { transactionId: 77n, errMsg: 'a.Read' })).toBe(1);
    const { Severity, AdditionalData } = await log.entry(1).getAll();
    expect(Severity).toBe('Critical');
    expect(AdditionalData).toEqual({ _PID: '42', ERRNO: '5', STEP: 'open' });
  });

  test('works without a journal, and checks the level', async () => {
    const log = await start();
    const commit = (errLvl: number) =>
      log.manager.call('CommitWithLvl', { transactionId: 1n, errMsg: 'a.Read', errLvl });

    expect(await log.entry(await commit(4)).get('Severity')).toBe('Warning');
    await expect(commit(8)).rejects.toThrow('8 is not a level');
  });

  test('makes an entry within the limit out of any output', () => {
    const line = fc.oneof(
      fc.json(),
      fc.string(),
      fc.dictionary(fc.string(), fc.string()).map((record) => JSON.stringify(record)),
    );
    fc.assert(
      fc.property(fc.array(line), (lines) => {
        expect(sizeOf(reportFrom('a', parseRecords(lines.join('\n')), 100))).toBeLessThanOrEqual(
          100,
        );
      }),
    );
  });
});
