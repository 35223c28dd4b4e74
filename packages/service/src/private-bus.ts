import type { ChildProcess } from 'node:child_process';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { addressOfSocket } from '@pilotlight/bus';
import { UserError } from './errors.ts';
import { COMMAND_NOT_FOUND, spawnTethered } from './tether.ts';

export interface PrivateBus {
  readonly address: string;
  readonly daemon: ChildProcess;
}

/** The socket's folder keeps other users out, so the policy can allow everything. */
const configuration = (address: string): string => `<busconfig>
  <listen>${address}</listen>
  <auth>EXTERNAL</auth>
  <policy context="default">
    <allow own="*"/>
    <allow send_destination="*" eavesdrop="true"/>
    <allow eavesdrop="true"/>
  </policy>
  <limit name="max_replies_per_connection">50000</limit>
  <limit name="max_match_rules_per_connection">50000</limit>
  <limit name="max_connections_per_user">2048</limit>
  <limit name="max_incomplete_connections">2048</limit>
</busconfig>
`;

/** Starts a dbus-daemon of our own on `<directory>/bus`. It ends when this process does. */
export async function startPrivateBus(directory: string): Promise<PrivateBus> {
  const socket = join(directory, 'bus');
  const address = addressOfSocket(socket);
  const configFile = join(directory, 'bus.conf');
  await Promise.all([rm(socket, { force: true }), writeFile(configFile, configuration(address))]);

  const flags = [`--config-file=${configFile}`, '--nofork', '--nosyslog', '--print-address'];
  const daemon = spawnTethered('dbus-daemon', flags);

  let complaint = '';
  daemon.stderr?.on('data', (chunk: Buffer) => {
    complaint = chunk.toString().trim();
  });

  await new Promise<void>((resolve, reject) => {
    daemon.stdout?.once('data', () => resolve());
    daemon.once('error', reject);
    daemon.once('close', (code) => {
      const missing = 'it is not installed (on Debian: apt-get install dbus-daemon)';
      const reason = code === COMMAND_NOT_FOUND ? missing : complaint;
      reject(new UserError(`Cannot start dbus-daemon: ${reason}`));
    });
  });
  return { address, daemon };
}
