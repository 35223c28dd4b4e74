import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { flag, parseFlags, runMain, UserError } from '@pilotlight/service';
import { print, table } from '@pilotlight/service/cli';
import { closeScope, openScope } from '@pilotlight/testing/cleanup';
import { idle, memory, startUp } from './footprint.ts';
import { ipmi } from './ipmi.ts';
import { mapper } from './mapper.ts';
import type { Benchmark, Result } from './measure.ts';
import { redfish } from './redfish.ts';
import { scaling } from './scaling.ts';

const BENCHMARKS: Record<string, Benchmark> = {
  mapper,
  ipmi,
  redfish,
  scaling,
  start: startUp,
  memory,
  idle,
};

const FLAGS = {
  only: flag.list(`Run just this one; may be repeated: ${Object.keys(BENCHMARKS).join(', ')}`),
  rounds: flag.integer('Turns that each contender gets (default 7)', { default: 7, min: 1 }),
  mapperx: flag.string("Path of upstream's C++ mapper, to compare with"),
  json: flag.boolean('Print JSON'),
  help: flag.boolean('Show this'),
};

const figure = (value: number): string => String(Number(value.toPrecision(3)));

function row({ work, unit, ours, peer, target }: Result): string[] {
  const ratio = ours / (peer?.value ?? 1);
  const verdict = (limit: number): string =>
    `${limit}${peer ? 'x' : ` ${unit}`} ${ratio <= limit ? 'met' : 'MISSED'}`;

  return [
    work,
    `${figure(ours)} ${unit}`,
    peer ? `${peer.name}: ${figure(peer.value)} ${unit}` : '',
    peer ? `${ratio.toFixed(2)}x` : '',
    target === undefined ? '' : verdict(target),
  ];
}

await runMain('bench', async () => {
  const flags = parseFlags(FLAGS, process.argv.slice(2));
  if (flags.help) {
    const rows = Object.entries(FLAGS).map(([name, { summary }]) => [`--${name}`, summary]);
    return print({ json: false }, undefined, table(rows));
  }

  const chosen = (flags.only.length > 0 ? flags.only : Object.keys(BENCHMARKS)).map((name) => {
    const benchmark = BENCHMARKS[name];
    if (!benchmark) throw new UserError(`--only: there is no benchmark "${name}"; see --help`);
    return { name, benchmark };
  });
  const options = { rounds: flags.rounds, mapperx: flags.mapperx && resolve(flags.mapperx) };

  const results: Result[] = [];
  for (const { name, benchmark } of chosen) {
    process.stderr.write(`bench: measuring ${name}\n`);
    openScope();
    results.push(...(await benchmark(options).finally(closeScope)));
  }

  const machine = `${cpus().length} x ${cpus()[0]?.model}, Node ${process.versions.node}`;
  const heading = ['WORK', 'OURS', 'PEER', 'RATIO', 'TARGET'];
  print(flags, { machine, results }, [machine, ...table([heading, ...results.map(row)])]);
});
