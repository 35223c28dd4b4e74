// The same request of a board with ten times the sensors.

import { demoBoardWith, filesForSensors, output, TestBmc } from '@pilotlight/testing';
import { HttpsClient } from './https-client.ts';
import { against, type Benchmark, inTurn, medianMs, type Result } from './measure.ts';

const TARGET = 12;
const REPEATS = 5;

/** IPMI has room for 749 sensors. */
const SIZES = { http: 1000, ipmi: 740 };

const startWith = (sensors: number): Promise<TestBmc> =>
  TestBmc.start({ args: ['--board', demoBoardWith(filesForSensors(sensors))] });

async function compare<Subject>(
  work: string,
  size: number,
  rounds: number,
  subjects: readonly Subject[],
  request: (subject: Subject) => Promise<unknown>,
): Promise<Result[]> {
  const times = await inTurn(rounds, subjects, (one) => medianMs(REPEATS, () => request(one)));
  const peer = { name: `${size / 10} sensors`, target: TARGET };
  return against({ work: `${work}, ${size} sensors`, unit: 'ms' }, [peer], times);
}

export const scaling: Benchmark = async ({ rounds }) => {
  const results: Result[] = [];
  const forHttp = [await startWith(SIZES.http), await startWith(SIZES.http / 10)];

  for (const [work, path] of [
    ['REST enumerate', '/xyz/openbmc_project/sensors/enumerate'],
    ['Redfish sensors, expanded', '/redfish/v1/Chassis/1/Sensors?$expand=.'],
  ] as const) {
    const clients = await Promise.all(forHttp.map((bmc) => HttpsClient.of(bmc)));
    results.push(...(await compare(work, SIZES.http, rounds, clients, (one) => one.get(path))));
  }
  await Promise.all(forHttp.map(({ up }) => up.stop()));

  const forIpmi = [await startWith(SIZES.ipmi), await startWith(SIZES.ipmi / 10)];
  const list = (bmc: TestBmc): Promise<string> => output(bmc.ipmitool('sdr', 'elist'));
  return [...results, ...(await compare('ipmitool sdr elist', SIZES.ipmi, 3, forIpmi, list))];
};
