import { VIRTUAL_SENSORS_PATH, VirtualSensors } from '@pilotlight/interfaces/virtual-sensors';
import { type Outcome, type TestBmc, tempDir } from '@pilotlight/testing';

export const ROOT = '/xyz/openbmc_project';

/** The output of a client that must succeed without a word on stderr. */
export async function clean(running: Promise<Outcome>): Promise<string> {
  const { code, stdout, stderr } = await running;
  if (code !== 0 || stderr) throw new Error(`Exit code ${code}:\n${stderr}${stdout}`);
  return stdout;
}

/** The cells of a table with bars between its columns. */
export const rowsOf = (text: string): string[][] =>
  text
    .split('\n')
    .filter((line) => line.includes('|'))
    .map((line) => line.split('|').map((cell) => cell.trim()));

/** Lines of the form "name : value". Of several with one name, the first counts. */
export const fieldsOf = (text: string): Record<string, string> =>
  Object.fromEntries(
    [...text.matchAll(/^ *(\S[^:\n]*?) *: *(.*?) *$/gm)]
      .map(([, name, value]) => [name, value])
      .reverse(),
  );

export function clientsOf(bmc: TestBmc) {
  const ipmitool = (line: string) => clean(bmc.ipmitool(...line.split(' ')));
  const freeipmi = (tool: string, ...args: string[]) => clean(bmc.freeipmi(tool, ...args));

  return {
    ipmitool,
    freeipmi,
    /** For the tools that keep a copy of the SDR repository. */
    withSdr: (tool: string, ...args: string[]) =>
      freeipmi(tool, `--sdr-cache-directory=${tempDir()}`, '--quiet-cache', ...args),
    rest: async (path: string) => (await bmc.http('GET', `${ROOT}/${path}`)).body.data,
    sim: bmc.mapper.client(VirtualSensors, VIRTUAL_SENSORS_PATH),
  };
}

export type Clients = ReturnType<typeof clientsOf>;
