import { defaultStateDir } from '@pilotlight/service';
import type { StartedBmc } from './rack.ts';

function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function whereabouts({ endpoints, host, stateDir, generatedPassword }: StartedBmc): string[] {
  const { https, ipmiPort, busAddress } = endpoints;
  const login = generatedPassword
    ? `root, password ${generatedPassword}`
    : 'root, with its password (export it as PILOTLIGHT_PASSWORD for the lines below)';

  return [
    ...(https ? [`  HTTPS  ${https}`] : []),
    ...(ipmiPort ? [`  IPMI   ${host} port ${ipmiPort}`] : []),
    `  D-Bus  ${busAddress}`,
    `  State  ${stateDir}`,
    `  Login  ${login}`,
    '',
  ];
}

function linesToTry({ endpoints, host, stateDir, generatedPassword }: StartedBmc): string[] {
  const { https, ipmiPort } = endpoints;
  const password = generatedPassword ? shellWord(generatedPassword) : '"$PILOTLIGHT_PASSWORD"';
  const ipmitool = `ipmitool -I lanplus -H ${host} -p ${ipmiPort} -U root -P ${password}`;
  const command = shellWord(process.env.PILOTLIGHT_COMMAND ?? 'pilotlight');
  const stateFlag = stateDir === defaultStateDir() ? '' : ` --state-dir ${shellWord(stateDir)}`;

  return [
    'Try:',
    ...(ipmiPort ? [`  ${ipmitool} chassis power on`] : []),
    ...(https ? [`  curl -k -u root:${password} ${https}/xyz/openbmc_project/state/host0`] : []),
    `  ${command} state status${stateFlag}`,
  ];
}

/** What `up` prints when it is ready: where each BMC is, and three lines to try on the first. */
export function banner(bmcs: readonly StartedBmc[]): string {
  const lines = [
    'Pilotlight is up. Ctrl-C stops it.',
    '',
    ...bmcs.flatMap(whereabouts),
    ...bmcs.slice(0, 1).flatMap(linesToTry),
  ];
  return `${lines.join('\n')}\n`;
}
