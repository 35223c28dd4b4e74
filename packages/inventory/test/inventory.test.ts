import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Variant } from '@pilotlight/bus';
import { OperationalStatus } from '@pilotlight/interfaces/common';
import {
  Asset,
  AssetTag,
  CpuItem,
  DriveItem,
  Fru,
  INVENTORY_PATH,
  InventoryAdmin,
  InventoryItem,
  InventoryManager,
} from '@pilotlight/interfaces/inventory';
import { decodeFru, encodeFru } from '@pilotlight/ipmi/fru';
import { output, Rig, tempDir, writeFiles } from '@pilotlight/testing';
import { describe, expect, test } from 'vitest';
import inventory from '../src/index.ts';

const LONG_MODEL = 'M'.repeat(80);
const LINE = 'sys/class/gpio/gpio5/value';

const BOARD = `
system:
  kind: System
  Model: ${LONG_MODEL}
  AssetTag: rack 1
  fru: { id: 0, board: system/board, product: system }
system/board: { kind: Motherboard, SerialNumber: B1, BuildDate: 20200304T093000Z }
system/board/cpu0: { kind: Cpu, CoreCount: 4, Model: Old }
system/supply:
  kind: PowerSupply
  presence: { file: /${LINE}, activeLow: true }
  fru: { id: 1, image: /sys/bus/i2c/devices/3-0050/eeprom }
system/supply/fan:
`;

const field = (text: string, encoding = 'latin1') => ({ text, encoding });

const SUPPLY_IMAGE = encodeFru({
  board: {
    code: 0,
    fields: { manufacturer: field('ACME', 'six-bit'), serialNumber: field('0042', 'bcd-plus') },
    custom: [field('batch 7')],
  },
  records: [{ type: 0xc0, data: Buffer.from('maker') }],
});

async function start() {
  const rig = await Rig.start({
    board: { 'inventory.yaml': BOARD },
    root: { [LINE]: '0\n', 'sys/bus/i2c/devices/3-0050/eeprom': SUPPLY_IMAGE },
  });
  let service = await rig.run(inventory);
  const at = (declared, path: string) => rig.mapper.client(declared, INVENTORY_PATH + path);

  return {
    rig,
    at,
    savedFile: join(rig.site.stateDir, 'inventory', 'inventory.json'),
    notify: (objects) => at(InventoryManager, '').call('Notify', { objects }),
    async restart() {
      await service.stop();
      service = await rig.run(inventory);
    },
  };
}

describe('Notify', () => {
  test('creates and merges durably, and Forget undoes it', async () => {
    const { rig, at, notify, restart, savedFile } = await start();
    expect(existsSync(savedFile)).toBe(false);

    await notify({
      '/system/board/cpu0': {
        [CpuItem.name]: {
          ThreadCount: new Variant('x', 8n),
          Characteristics: new Variant('as', [`${CpuItem.name}.Capability.MultiCore`]),
        },
        [AssetTag.name]: { AssetTag: new Variant('s', 'x') },
        'com.example.Unknown': { Colour: new Variant('s', 'red') },
      },
      '/system/board/disk': { [DriveItem.name]: { Capacity: new Variant('t', 2n ** 63n + 1n) } },
    });
    await at(OperationalStatus, '/system/board/cpu0').set('Functional', false);
    await restart();

    expect(await at(CpuItem, '/system/board/cpu0').getAll()).toMatchObject({
      CoreCount: 4,
      ThreadCount: 8,
      Characteristics: ['MultiCore'],
    });
    expect(await at(OperationalStatus, '/system/board/cpu0').get('Functional')).toBe(false);
    expect(await at(DriveItem, '/system/board/disk').get('Capacity')).toBe(2n ** 63n + 1n);

    await at(InventoryAdmin, '').call('Forget', { path: '/system/board' });
    expect(await at(CpuItem, '/system/board/cpu0').get('ThreadCount')).toBe(0);
    expect(await rig.mapper.has(`${INVENTORY_PATH}/system/board/disk`)).toBe(false);
    expect(await rig.mapper.has(`${INVENTORY_PATH}/system/board/cpu0`, [AssetTag])).toBe(false);
  });

  test('changes nothing if any value is wrong, there are too many parts or it cannot save', async () => {
    const { rig, at, notify } = await start();
    const good = { '/system/board/cpu0': { [Asset.name]: { Model: new Variant('s', 'New') } } };
    const bad = { '/x': { [CpuItem.name]: { CoreCount: new Variant('i', -1) } } };
    const many = Object.fromEntries(Array.from({ length: 2048 }, (_, index) => [`/p${index}`, {}]));

    await expect(notify({ ...good, ...bad })).rejects.toThrow('/x: CoreCount: expected a whole');
    await expect(notify({ ...good, ...many })).rejects.toThrow('at most 2048 parts');
    writeFiles(rig.site.stateDir, { inventory: 'a file where the folder should be' });
    await expect(notify(good)).rejects.toThrow('Cannot save');
    expect(await at(Asset, '/system/board/cpu0').get('Model')).toBe('Old');
  });
});

test('a damaged file is set aside, and the board is still described', async () => {
  const { rig, at, restart } = await start();
  const data = {
    parts: { '/system/board/cpu0': { [CpuItem.name]: { CoreCount: 'many' } } },
    images: {},
  };
  writeFiles(rig.site.stateDir, {
    'inventory/inventory.json': JSON.stringify({ version: 1, data }),
  });
  await restart();

  expect(await at(CpuItem, '/system/board/cpu0').get('CoreCount')).toBe(4);
  expect(rig.logged.join('')).toContain('is damaged');
});

test('a presence line speaks for its part and those on it, and is not stored', async () => {
  const { rig, at, savedFile } = await start();
  const present = () =>
    Promise.all(
      ['/system/supply', '/system/supply/fan'].map((path) =>
        at(InventoryItem, path).get('Present'),
      ),
    );

  writeFiles(rig.site.root, { [LINE]: '1\n' });
  await expect.poll(present).toEqual([false, false]);
  await expect(at(InventoryItem, '/system/supply').set('Present', true)).rejects.toThrow(
    'not there',
  );

  writeFiles(rig.site.root, { [LINE]: '0\n' });
  await expect.poll(present).toEqual([true, true]);
  expect(existsSync(savedFile)).toBe(false);
});

describe('a FRU', () => {
  test('is made from the parts, and follows them', async () => {
    const { at } = await start();
    await at(AssetTag, '/system').set('AssetTag', 'rack 2');

    expect(decodeFru(await at(Fru, '/system').call('Read'))).toMatchObject({
      board: { madeAt: Date.UTC(2020, 2, 4, 9, 30), fields: { serialNumber: field('B1') } },
      product: { fields: { name: field(LONG_MODEL.slice(0, 63)), assetTag: field('rack 2') } },
    });
  });

  test('written in pieces reads back as written, and changes only what differs', async () => {
    const { at, restart } = await start();
    const fru = at(Fru, '/system');
    const content = decodeFru(await fru.call('Read'));
    content.board.fields.serialNumber = field('A LONGER SERIAL', 'six-bit');
    const image = encodeFru(content);

    for (let offset = 0; offset < image.length; offset += 16) {
      await fru.call('Write', { offset, data: image.subarray(offset, offset + 16) });
      const done = Math.min(offset + 16, image.length);
      expect((await fru.call('Read')).subarray(0, done)).toEqual(image.subarray(0, done));
    }
    await restart();

    expect((await fru.call('Read')).subarray(0, image.length)).toEqual(image);
    expect(await at(Asset, '/system/board').get('SerialNumber')).toBe('A LONGER SERIAL');
    expect(await at(Asset, '/system').get('Model')).toBe(LONG_MODEL);
  });

  test('refuses a write across its end, and takes no values from a damaged image', async () => {
    const { at } = await start();
    const fru = at(Fru, '/system');
    const offset = (await fru.call('Read')).indexOf('B1');

    await expect(fru.call('Write', { offset: 1023, data: Buffer.alloc(2) })).rejects.toThrow(
      'holds only 1024 bytes',
    );
    await fru.call('Write', { offset, data: Buffer.from('B2') });
    expect(await fru.call('Read')).toHaveLength(1024);
    expect(await at(Asset, '/system/board').get('SerialNumber')).toBe('B1');
  });

  test("from an EEPROM describes its part, and keeps the maker's data through a change", async () => {
    const { at } = await start();
    expect(await at(Asset, '/system/supply').getAll()).toMatchObject({
      Manufacturer: 'ACME',
      SerialNumber: '0042',
    });

    await at(Asset, '/system/supply').set('Model', 'PS-1');
    const expected = decodeFru(SUPPLY_IMAGE);
    expected.board.fields.name = field('PS-1');
    expect(decodeFru(await at(Fru, '/system/supply').call('Read'))).toEqual(expected);
  });
});

test('the operator can list, set and show parts, and move FRU images', async () => {
  const { rig } = await start();
  const cli = (...args: string[]) => rig.cli('inventory', ...args);
  const folder = tempDir({ junk: 'not an image' });
  const saved = join(folder, 'saved');

  const [, , junk, unknown, checked] = await Promise.all([
    output(cli('set', 'cpu0', 'corecount=8', 'Functional=no', 'Model=a=b')),
    output(cli('fru', 'read', '1', saved)),
    cli('fru', 'write', '0', join(folder, 'junk')),
    cli('show', 'cpu9'),
    output(cli('check', join(rig.site.boardDir, 'inventory.yaml'))),
  ]);
  expect(readFileSync(saved).subarray(0, SUPPLY_IMAGE.length)).toEqual(SUPPLY_IMAGE);
  expect(junk).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('the header has a wrong checksum'),
  });
  expect(unknown).toMatchObject({ code: 1, stderr: expect.stringContaining('no part "cpu9"') });
  expect(checked).toMatch(/^system\/board +Motherboard +ok +B1$/m);

  await output(cli('fru', 'write', '0', saved));
  const [list, shown] = await Promise.all([
    output(cli('list')),
    output(cli('show', 'cpu0', '--json')),
  ]);
  expect(list).toMatch(
    /^system\/board +Motherboard +ok +0042\nsystem\/board\/cpu0 +Cpu +failed +a=b$/m,
  );
  expect(JSON.parse(shown).properties.CoreCount).toBe(8);
});
