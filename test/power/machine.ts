import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOG_ENTRIES_PATH, LogEntry } from '@pilotlight/interfaces/logging';
import { HOST_PATH, Host, OperatingSystem } from '@pilotlight/interfaces/state';
import { VIRTUAL_HOST_PATH, VirtualHost } from '@pilotlight/interfaces/virtual-host';
import { assetPath } from '@pilotlight/service';
import { demoBoardWith, output, type TestBmc } from '@pilotlight/testing';
import { expect } from 'vitest';

/** The arguments for the demo board with a host that takes no time of its own. */
export function quickBoard(edit = (yaml: string) => yaml): string[] {
  const demo = readFileSync(
    join(assetPath('virtual-board', 'boards', 'demo'), 'board.yaml'),
    'utf8',
  );
  const board = `${demo.replace(/cycleOffMs: \d+/, 'cycleOffMs: 1')}
simulatedHost: { bootMs: 0, shutdownMs: 0 }
`;
  return ['--board', demoBoardWith({ 'board.yaml': edit(board) })];
}

/** What the host really does, as opposed to what the BMC says. */
export const truth = (bmc: TestBmc) => bmc.mapper.client(VirtualHost, VIRTUAL_HOST_PATH);

export const host = (bmc: TestBmc) => bmc.mapper.client(Host, HOST_PATH);

export const ipmi = (bmc: TestBmc, line: string) => output(bmc.ipmitool(...line.split(' ')));

export const cli = (bmc: TestBmc, line: string) => output(bmc.cli(...line.split(' ')));

export async function untilBooted(bmc: TestBmc, Boots: number): Promise<void> {
  await expect.poll(() => truth(bmc).getAll()).toMatchObject({ Boots, Phase: 'Running' });
  const os = bmc.mapper.client(OperatingSystem, HOST_PATH);
  await expect.poll(() => os.get('OperatingSystemState')).toBe('BootComplete');
  await untilHostIs(bmc, 'Running');
}

export async function untilHostIs(bmc: TestBmc, state: string): Promise<void> {
  await expect.poll(() => host(bmc).get('CurrentHostState')).toBe(state);
}

/** The last part of each event's name, oldest first. */
export async function events(bmc: TestBmc): Promise<string[]> {
  const paths = await bmc.mapper.subtreePaths(LOG_ENTRIES_PATH, [LogEntry]);
  const entries = await Promise.all(paths.map((one) => bmc.mapper.client(LogEntry, one).getAll()));
  return entries.sort((a, b) => a.Id - b.Id).map(({ Message }) => Message.replace(/.*\./, ''));
}
