// A machine whose disks are folders and whose network is a table of URLs.

import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const fromHex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const spaced = (bytes) =>
  Buffer.from(bytes)
    .toString('hex')
    .replace(/..(?!$)/g, '$& ');

export const MAC = '52:54:00:12:34:56';

/** The answers to reads of a mailbox that holds `text`. */
export function mailboxAnswers(text, owner = '02 00 00') {
  const content = Buffer.concat([fromHex(owner), Buffer.from(text)], 96);
  const blocks = [0, 1, 2, 3, 4, 5].map((block) => [
    `00 09 07 0${block} 00`,
    `01 07 0${block} ${spaced(content.subarray(16 * block, 16 * block + 16))}`,
  ]);
  return Object.fromEntries(blocks);
}

export class FakeMachine {
  /** What the loader did to the machine, in order. */
  events = [];
  /** IPMI responses by request, from the network function on. Other reads are refused. */
  answers = {};
  /** Content by URL. */
  served = {};
  stored = {};
  defaults = {};
  facts = { model: 'Example Server', loaderVersion: '1.2.3', consoles: ['ttyS0'] };
  #present = [];
  #listener;
  #onLease;

  constructor(
    private readonly scratch,
    readonly clock,
  ) {
    this.pluginPlaces = {
      roots: join(scratch, 'plugins'),
      wrappers: join(scratch, 'bin'),
      runner: 'echo',
    };
  }

  nvram = {
    read: async () => this.stored,
    write: async (parameters) => {
      this.stored = parameters;
    },
  };

  ipmi = async ({ netFn, command, data }) => {
    const request = spaced([netFn, command, ...data]);
    const isWrite = /^(00 08|04 30)/.test(request);
    if (isWrite) this.events.push(`ipmi ${request}`);
    const answer = this.answers[request] ?? (isWrite ? '' : undefined);
    return { completion: answer === undefined ? 0xc1 : 0, data: fromHex(answer ?? '') };
  };

  disks = {
    watch: (listener) => {
      this.#listener = listener;
      for (const device of this.#present) listener.added(device);
    },
    rescan() {},
    mount: async ({ name, folder }, isSnapshot) => {
      this.events.push(`mount ${name}${isSnapshot ? ' as a snapshot' : ''}`);
      if (!folder) throw new Error('bad superblock');
      const note = (what) => async (change?) => {
        this.events.push(`${what} ${name}`);
        await change?.();
      };
      return {
        folder,
        isSnapshot,
        sync: note('sync'),
        write: note('write'),
        release: note('release'),
      };
    },
  };

  network = {
    watch: (listener) => listener([{ name: 'eth0', type: 'network', mac: MAC }]),
    runDhcp: async (name, onLease) => {
      this.events.push(`dhcp ${name}`);
      this.#onLease = onLease;
    },
    setStatic: async (...args) => this.events.push(`static ${args.join(' ')}`),
    takeDown: async () => {},
    setNameServers: async () => {},
  };

  download = async (url) => {
    if (!(url in this.served)) return undefined;
    const path = join(mkdtempSync(join(this.scratch, 'download-')), 'file');
    writeFileSync(path, await this.served[url]);
    return { path, remove: async () => {} };
  };

  kexec = {
    load: async ({ kernel, initrds, args }) => {
      const contents = [kernel, ...initrds].map((path) => readFileSync(path, 'utf8'));
      this.events.push(`load ${contents.join(' + ')}: ${args}`);
    },
    execute: async () => this.events.push('execute'),
  };

  async plug(device) {
    const whole = { type: 'disk', fileSystem: 'ext4', sizeBytes: 2 ** 30, ...device };
    this.#present.push(whole);
    await this.#listener?.added(whole);
  }

  unplug(name) {
    return this.#listener.removed(name);
  }

  answerDhcp() {
    this.#onLease({ address: '192.0.2.5', netmask: '255.255.255.0', server: '192.0.2.1', dns: [] });
  }
}
