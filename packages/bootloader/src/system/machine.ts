import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { systemClock } from '@pilotlight/service';
import { HELPERS, NVRAM_ARGUMENT, PLUGIN_WRAPPERS, RELEASE_FILE, RUN } from '../image/layout.ts';
import type { Kexec, Machine, MachineFacts, Parameters } from '../loader/machine.ts';
import { blockNodes } from './block-devices.ts';
import { LinuxDisks } from './disks.ts';
import { downloader } from './download.ts';
import type { Hotplug } from './hotplug.ts';
import { ipmitool } from './ipmitool.ts';
import { LinuxNetwork } from './network.ts';
import { blockNvram } from './nvram.ts';
import { kernelValue, parsePairs } from './tools.ts';

const NVRAM_WAIT_MS = 10_000;
const NO_UUID = /^[0-]+$/;

/** The kernel's `name=value` arguments, where quotes keep spaces in a value. */
export function kernelArguments(commandLine: string): Partial<Record<string, string>> {
  const words = commandLine.match(/(?:"[^"]*"|[^\s"])+/g) ?? [];
  return parsePairs(words.map((word) => word.replaceAll('"', '')));
}

function facts(): MachineFacts {
  const dmi = (...names: string[]): string | undefined =>
    names.flatMap((name) => kernelValue(`/sys/class/dmi/id/${name}`) ?? []).join(' ') || undefined;
  return {
    model: dmi('sys_vendor', 'product_name'),
    serial: dmi('product_serial'),
    uuid: dmi('product_uuid')?.replace(NO_UUID, '') || undefined,
    firmware: dmi('bios_vendor', 'bios_version'),
    loaderVersion: kernelValue(RELEASE_FILE) ?? '',
    consoles: kernelValue('/sys/class/tty/console/active')?.split(' ') ?? [],
  };
}

/** The one device that is waited for, since its settings say how to treat the others. */
async function findNvram(wanted: string, hotplug: Hotplug): Promise<string> {
  const signal = AbortSignal.timeout(NVRAM_WAIT_MS);
  for (;;) {
    const node = blockNodes().find(({ name, tag }) => wanted === name || wanted === tag);
    if (node) return node.path;
    if (signal.aborted) throw new Error(`there is no device "${wanted}"`);
    await once(hotplug, 'block', { signal }).catch(() => undefined);
  }
}

/** The machine that the loader's image has been booted on. */
export function linuxMachine(hotplug: Hotplug, kexec: Kexec): Machine {
  const args = kernelArguments(kernelValue('/proc/cmdline') ?? '');
  const settings = Object.entries(args).filter(([name]) => /^(petitboot,|auto-boot)/.test(name));
  const nvramName = args[NVRAM_ARGUMENT];

  return {
    clock: systemClock,
    facts: facts(),
    disks: new LinuxDisks(hotplug),
    network: new LinuxNetwork(hotplug),
    download: downloader(RUN),
    kexec,
    pluginPlaces: {
      roots: `${RUN}/plugins`,
      wrappers: PLUGIN_WRAPPERS,
      runner: `${HELPERS}/run-plugin`,
    },
    defaults: Object.fromEntries(settings) as Parameters,
    nvram: nvramName ? blockNvram(() => findNvram(nvramName, hotplug)) : undefined,
    ipmi: existsSync('/dev/ipmi0') ? ipmitool : undefined,
  };
}
