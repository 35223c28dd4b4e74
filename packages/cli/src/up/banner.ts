import { defaultStateDir } from '@pilotlight/service';
import type { Endpoints } from './state-folder.ts';

export interface Welcome {
  endpoints: Endpoints;
  /** The address at which a client on this machine reaches the front doors. */
  host: string;
  stateDir: string;
  generatedPassword: string | undefined;
}

function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** What `up` prints when it is ready: where the BMC is, and three lines to try. */
export function banner({ endpoints, host, stateDir, generatedPassword }: Welcome): string {
  const { https, ipmiPort, busAddress } = endpoints;
  const password = generatedPassword ? shellWord(generatedPassword) : '"$PILOTLIGHT_PASSWORD"';
  const login = generatedPassword
    ? `root, password ${generatedPassword}`
    : 'root, with its password (export it as PILOTLIGHT_PASSWORD for the lines below)';
  const stateFlag = stateDir === defaultStateDir() ? '' : ` --state-dir ${shellWord(stateDir)}`;
  const command = shellWord(process.env.PILOTLIGHT_COMMAND ?? 'pilotlight');

  const lines = [
    'Pilotlight is up. Ctrl-C stops it.',
    '',
    https !== null && `  HTTPS  ${https}`,
    ipmiPort !== null && `  IPMI   ${host} port ${ipmiPort}`,
    `  D-Bus  ${busAddress}`,
    `  State  ${stateDir}`,
    `  Login  ${login}`,
    '',
    'Try:',
    ipmiPort !== null &&
      `  ipmitool -I lanplus -H ${host} -p ${ipmiPort} -U root -P ${password} chassis power on`,
    https !== null && `  curl -k -u root:${password} ${https}/xyz/openbmc_project/state/host0`,
    `  ${command} state status${stateFlag}`,
  ];
  return `${lines.filter((line) => line !== false).join('\n')}\n`;
}
