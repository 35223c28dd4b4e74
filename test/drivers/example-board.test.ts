import { join } from 'node:path';
import { INVENTORY_PATH, InventoryItem } from '@pilotlight/interfaces/inventory';
import inventory from '@pilotlight/inventory';
import { CHECKOUT, output, Rig, TestBmc } from '@pilotlight/testing';
import { expect, test } from 'vitest';

test('the example board runs on the virtual board, with its own lines, sensors and parts', async () => {
  const bmc = await TestBmc.start({ args: ['--board', join(CHECKOUT, 'docs', 'example-board')] });
  const fan = bmc.mapper.client(InventoryItem, `${INVENTORY_PATH}/system/chassis/fan0`);

  await output(bmc.cli('state', 'poweron', '--wait'));
  const healthy = async () =>
    (await output(bmc.ipmitool('sdr', 'list', 'full'))).match(/^\w+(?= .* ok$)/gm)?.sort();
  await expect.poll(healthy).toEqual(['fan0', 'inlet', 'p3v3_standby']);
  expect(bmc.up.stderr.match(/ (warn|error) .*/g)).toEqual([
    expect.stringContaining('The bmc flash is not simulated'),
  ]);

  expect(await fan.get('Present')).toBe(true);
  await output(bmc.cli('sim', 'pull', 'fan0'));
  await expect.poll(() => fan.get('Present')).toBe(false);
});

test.each([
  ['system/fan1: a', 'presence.system/fan1: inventory.yaml has no such part'],
  ['system/fan0: power-chassis-control', 'the line power-chassis-control has another job'],
  ['system/supply: a', 'this part already has a presence line'],
])('presence wiring that cannot work is refused: %s', async (entry, reason) => {
  const board = {
    'board.yaml': `presence:\n  system: b\n  ${entry}\n`,
    'inventory.yaml': 'system:\nsystem/fan0:\nsystem/supply: { presence: { file: /supply } }\n',
  };
  const starting = (await Rig.start({ board })).run(inventory);

  await expect(starting).rejects.toThrow(reason);
  await expect(starting).rejects.toThrow('board.yaml:3');
});
