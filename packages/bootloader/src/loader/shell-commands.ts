// `pb-event`, `nvram` and `pb-plugin`. In the shell they are wrappers that ask the running loader.

import { resolve } from 'node:path';
import { isUrl } from '../location.ts';
import type { Loader } from './loader.ts';

export interface ShellRequest {
  command: string;
  args: string[];
  cwd: string;
}

type ShellCommand = (loader: Loader, args: string[], cwd: string) => Promise<string[]>;

const usage = (text: string): Error => new Error(`usage: ${text}`);

const pbEvent: ShellCommand = async (loader, args) => {
  const [, device] = /^sync@(?:\/dev\/(?:mapper\/)?)?(.+)$/.exec(args[0] ?? '') ?? [];
  if (!device || args.length > 1) throw usage('pb-event sync@DEVICE');
  await loader.disks.sync(device);
  return [];
};

const nvram: ShellCommand = async (loader, args) => {
  const [, verb, operand = args[1]] =
    /^--(print|update)-config(?:=(.*))?$/s.exec(args[0] ?? '') ?? [];
  const { parameters, arePersistent } = loader.settings;

  if (verb === 'print' && args.length <= 2) {
    if (!operand) return Object.entries(parameters).map(([name, text]) => `${name}=${text}`);
    if (!Object.hasOwn(parameters, operand))
      throw new Error(`${operand}: there is no such setting`);
    return [parameters[operand] ?? ''];
  }

  const [, name, value] = /^([^=]+)=(.*)$/s.exec(operand ?? '') ?? [];
  if (verb !== 'update' || !name || args.length > 2) {
    throw usage('nvram --print-config[=NAME] | --update-config NAME=VALUE');
  }
  if (!arePersistent) throw new Error('this machine has no NVRAM');
  await loader.configure({ [name]: value || undefined });
  return [];
};

const pbPlugin: ShellCommand = async (loader, [verb, location, ...more], cwd) => {
  if (verb === 'install' && location && more.length === 0) {
    if (isUrl(location)) await loader.installPlugin({ name: location, location }, undefined);
    else await loader.plugins.install(resolve(cwd, location), { location });
  } else if (verb === 'scan') {
    return loader.catalog.sources.flatMap(({ name, plugins }) => {
      const folder = loader.disks.all.find(({ device }) => device.name === name)?.mount?.folder;
      return plugins.map(({ location }) => (isUrl(location) ? location : `${folder}${location}`));
    });
  } else if (verb !== 'list') throw usage('pb-plugin scan | install FILE|URL | list');

  return loader.plugins.installed.map(
    ({ name, version, commands }) => `${name} ${version}: ${commands.join(' ')}`,
  );
};

export const SHELL_COMMANDS: ReadonlyMap<string, ShellCommand> = new Map([
  ['pb-event', pbEvent],
  ['nvram', nvram],
  ['pb-plugin', pbPlugin],
]);

/** The lines to print. */
export function runShellCommand(loader: Loader, request: ShellRequest): Promise<string[]> {
  const run = SHELL_COMMANDS.get(request.command);
  return run
    ? run(loader, request.args, request.cwd)
    : Promise.reject(new Error('unknown command'));
}
