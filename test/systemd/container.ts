// systemd as PID 1 in systemd-nspawn, on what the installer laid down, with no network but its own.

import { cpSync, mkdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { unpackedPackages } from '@pilotlight/guest-image';
import {
  assertNoBugsLogged,
  Background,
  CHECKOUT,
  defer,
  output,
  PASSWORD,
  run,
  tempDir,
  waitUntil,
  writeFiles,
} from '@pilotlight/testing';

const HALT = 'SIGTERM';

/** Twenty services start at once, on a machine that may be busy with other tests. */
export const BOOT_LIMIT_MS = 300_000;

const FILES = {
  'etc/machine-id': `${'1'.repeat(32)}\n`,
  'etc/os-release': 'ID=pilotlight-test\n',
  'etc/hostname': 'bmc\n',
  'etc/nsswitch.conf': 'passwd: files\ngroup: files\nhosts: files\n',
  'etc/pilotlight/first-password': `PILOTLIGHT_PASSWORD=${PASSWORD}\n`,
  'etc/systemd/system/service.d/without-delay.conf': '[Service]\nRestartSec=100ms\n',

  // A cable whose two ends are both in the container.
  'etc/systemd/network/10-cable.netdev': '[NetDev]\nName=eth0\nKind=veth\n[Peer]\nName=switch0\n',
  'etc/systemd/network/50-eth.network':
    '[Match]\nName=eth0\n[Network]\nAddress=192.0.2.2/24\nLLDP=no\n',
  'etc/systemd/network/50-switch.network': '[Match]\nName=switch0\n[Network]\nLLDP=no\n',
};

/** What Debian's /usr would start that has no place in a BMC. */
const MASKED = ['console-getty.service', 'getty.target', 'systemd-logind.service', 'timers.target'];

/** dbus-broker is unpacked, because installing it would replace this machine's own bus. */
async function useBroker(root) {
  const unpacked = await unpackedPackages(['dbus-broker']);
  cpSync(join(unpacked, 'usr/bin'), join(root, 'installed/bin'), {
    recursive: true,
    filter: (path) => /\/bin(\/dbus-broker[^/]*)?$/.test(path),
  });
  cpSync(
    join(unpacked, 'lib/systemd/system/dbus-broker.service'),
    join(root, 'etc/systemd/system/dbus.service'),
  );
}

async function layOut({ bus, unit, files }) {
  const root = tempDir(FILES);
  const install = join(CHECKOUT, 'dist/install');
  await output(run(install, ['--virtual-board'], { env: { DESTDIR: root } }));
  await output(run('systemctl', ['--root', root, 'enable', unit]));
  await output(run('systemctl', ['--root', root, 'mask', ...MASKED]));
  writeFiles(root, files);

  // The container's /usr is this machine's with the installed files on top.
  renameSync(join(root, 'usr'), join(root, 'installed'));
  mkdirSync(join(root, 'usr'));
  for (const name of ['bin', 'sbin', 'lib', 'lib64']) symlinkSync(`usr/${name}`, join(root, name));
  if (process.execPath !== '/usr/bin/node')
    cpSync(process.execPath, join(root, 'installed/bin/node'));
  if (bus === 'dbus-broker') await useBroker(root);

  await output(run('chmod', ['755', root]));
  return root;
}

export class Container {
  ipmitoolCommand = `ipmitool -I lanplus -H 127.0.0.1 -U root -P ${PASSWORD} -N 10`;

  static async boot({ bus = 'dbus-daemon', unit = 'pilotlight.target', files = {} } = {}) {
    const container = new Container(await layOut({ bus, unit, files }));
    await container.start();
    return container;
  }

  constructor(readonly root) {}

  async start() {
    const { root } = this;
    this.nspawn = new Background(
      'systemd-nspawn',
      [
        ...['--quiet', '--boot', '--register=no', '--keep-unit', '--private-network'],
        ...['--console=pipe', '--link-journal=no', '--resolv-conf=off', '--timezone=off'],
        `--directory=${root}`,
        `--overlay-ro=/usr:${root}/installed:/usr`,
        '--bind-ro=/etc/alternatives',
        'systemd.firstboot=off',
        'systemd.unit=multi-user.target',
      ],
      { env: { SYSTEMD_NSPAWN_UNIFIED_HIERARCHY: '1' } },
    );
    // Clean-ups run last first. Killing systemd-nspawn before this would leave the container running.
    defer(() => this.halt());

    this.init = await this.nspawn.until(() => this.#findInit());
    await waitUntil(
      () => this.isActive('multi-user.target'),
      'the container to boot',
      BOOT_LIMIT_MS,
    );
  }

  async halt() {
    if (!this.nspawn?.isRunning) return;
    const journal = await this.journal();
    await this.nspawn.stop(HALT);
    assertNoBugsLogged(journal);
  }

  /** Runs a command inside, as root. */
  run(...command) {
    const environment = ['env', '-i', 'PATH=/usr/bin:/usr/sbin', 'SYSTEMD_COLORS=0'];
    return run('nsenter', ['--all', '--target', this.init, ...environment, ...command]);
  }

  /** The trimmed output of a command line that must succeed. Words are split at spaces. */
  async do(line, ...more) {
    return (await output(this.run(...line.split(' '), ...more))).trim();
  }

  ipmitool(line) {
    return this.do(`${this.ipmitoolCommand} ${line}`);
  }

  /** The reply to one JSON request as root. */
  async http(method, path, body) {
    const content = body === undefined ? [] : ['--json', JSON.stringify(body)];
    const curl = `curl -sSk --fail-with-body -u root:${PASSWORD} -X ${method}`;
    return JSON.parse((await this.do(curl, ...content, `https://127.0.0.1${path}`)) || 'null');
  }

  /** What a `pilotlight` command prints with `--json`. */
  async cli(line) {
    return JSON.parse(await this.do(`pilotlight ${line} --json`));
  }

  /** The last word of a state's value, such as `Running`. */
  async state(object, property) {
    const service = `xyz.openbmc_project.State.${object}`;
    const path = `/xyz/openbmc_project/state/${object.toLowerCase()}0`;
    const { stdout } = await this.run('busctl', 'get-property', service, path, service, property);
    return stdout.match(/(\w+)"$/m)?.[1];
  }

  async isActive(unit) {
    return (await this.run('systemctl', 'is-active', unit)).code === 0;
  }

  async journal(...matches) {
    return (await this.run('journalctl', '--no-pager', '--output=short-precise', ...matches))
      .stdout;
  }

  #findInit() {
    const { pid } = this.nspawn.child;
    try {
      return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')
        .split(' ')
        .find((child) => child && readFileSync(`/proc/${child}/comm`, 'utf8') === 'systemd\n');
    } catch {
      // A process that sets the container up has just ended.
      return undefined;
    }
  }
}
