// The services that touch hardware run in a guest, as the example board. The rest of the BMC runs
// outside, at full speed, and the two share its bus.

import { once } from 'node:events';
import { appendFileSync, copyFileSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { socketPathOf } from '@pilotlight/bus';
import { buildGuestImage, cpioArchive } from '@pilotlight/guest-image';
import {
  assertNoBugsLogged,
  Background,
  CHECKOUT,
  defer,
  output,
  run,
  TestBmc,
  tempDir,
} from '@pilotlight/testing';
import { PROGRAMS } from '../../packages/cli/src/programs.ts';
import { CharacterDevice } from './character-device.ts';
import { Pins } from './pins.ts';

export const EXAMPLE_BOARD = join(CHECKOUT, 'docs', 'example-board');

const INSIDE = [
  'host-bridge',
  'image-manager',
  'inventory',
  'item-updater',
  'led-manager',
  'sensor-hwmon',
  'state-manager',
];
const OUTSIDE = PROGRAMS.filter(({ name, service }) => service && !INSIDE.includes(name)).map(
  ({ name }) => name,
);

/** A folder with another build of these, such as libgpiod 2's, takes the place of Debian's. */
const GPIO_TOOLS = ['gpioget', 'gpioinfo', 'gpiomon', 'gpioset'].map((name) =>
  join(process.env.PILOTLIGHT_TEST_GPIO_TOOLS ?? '', name),
);

const IMAGE = {
  name: 'drivers',
  init: `modprobe -a virtio_pci virtio_console
    until [ -e /dev/vport*p3 ]; do sleep 0.1; done
    echo Booted
    exec sh <>$(echo /dev/vport*p3) >&0 2>&0`,
  packages: ['gpiod', 'libubootenv-tool', 'mtd-utils', 'perl-base', 'socat'],
  programs: [
    process.execPath,
    ...GPIO_TOOLS,
    ...[
      'flash_erase',
      'mtd_debug',
      'mtdpart',
      'nandwrite',
      'fw_printenv',
      'fw_setenv',
      'perl',
      'socat',
    ],
  ],
  modules: [
    ...['virtio_pci', 'virtio_net', 'virtio_console', 'cuse', 'gpio-amdpt', 'leds-gpio'],
    ...['ledtrig-timer', 'i2c-dev', 'i2c-stub', 'lm75', 'adt7475', 'mtdram', 'nandsim'],
  ],
};

/** The guest's virtio ports, from 1. */
const PORTS = ['kcs', 'bt', 'shell'];

/** The reserved memory holds the registers of board.asl. */
const KERNEL_ARGUMENTS = [
  'console=ttyS0 loglevel=1 panic=-1 no_timer_check mitigations=off',
  'memmap=8K$0x10000000 pilotlight.slot=a',
].join(' ');

const here = (name) => join(import.meta.dirname, name);

function filesUnder(folder, target) {
  const names = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(
    names.map((name) => [join(target, name), readFileSync(join(folder, name))]),
  );
}

/** What changes often goes in a second archive, so that the first stays cached. */
async function makeInitrd(folder, files) {
  const { kernel, initrd } = await buildGuestImage(IMAGE);
  const dist = (name) => join(CHECKOUT, 'dist', name);
  const all = {
    ...filesUnder(dist('bin'), '/opt/bin'),
    ...filesUnder(dist('lib'), '/opt/lib'),
    ...filesUnder(EXAMPLE_BOARD, '/etc/pilotlight/board'),
    '/opt/package.json': readFileSync(dist('package.json')),
    '/set-up.sh': readFileSync(here('set-up.sh')),
    '/cuse-relay.pl': readFileSync(here('cuse-relay.pl')),
    ...files,
  };

  copyFileSync(initrd, join(folder, 'initrd'));
  const entries = Object.entries(all).map(([path, content]) => [path, { content }]);
  appendFileSync(join(folder, 'initrd'), cpioArchive(Object.fromEntries(entries)));
  return kernel;
}

/** Listens, and gives the connection that QEMU will make. */
async function accept(path) {
  const server = createServer().listen(path);
  defer(() => server.close());
  await once(server, 'listening');
  return { socket: once(server, 'connection').then(([one]) => one.on('error', () => undefined)) };
}

export class Guest {
  #commands = 0;
  #logStart = 0;
  #printed = '';

  static async boot(files) {
    const folder = tempDir();
    const [kernel, bmc, qtest, kcs, bt, shell] = await Promise.all([
      makeInitrd(folder, files),
      TestBmc.start({ args: [`--without=${INSIDE}`] }),
      ...['qtest', ...PORTS].map((name) => accept(join(folder, name))),
      output(run('iasl', ['-p', join(folder, 'board'), here('board.asl')])),
    ]);

    const toBus = `socat STDIO UNIX-CONNECT:${socketPathOf(bmc.endpoints.busAddress)}`;
    const qemu = new Background(
      'qemu-system-x86_64',
      [
        ...'-accel tcg -M q35 -cpu qemu64,+rdrand -m 768 -nodefaults -display none -no-reboot -serial stdio'.split(
          ' ',
        ),
        // The guest's time goes by its instructions, so a busy machine trips none of its time limits.
        ...['-icount', 'shift=0'],
        ...'-qtest unix:qtest -qtest-log none -acpitable file=board.aml -initrd initrd'.split(' '),
        ...['-netdev', `user,id=net,restrict=on,guestfwd=tcp:10.0.2.100:1-cmd:${toBus}`],
        ...'-device virtio-net-pci,netdev=net,romfile= -device virtio-serial-pci'.split(' '),
        ...PORTS.flatMap((name, index) => [
          ...['-chardev', `socket,id=${name},path=${name}`],
          ...['-device', `virtserialport,chardev=${name},nr=${index + 1}`],
        ]),
        ...['-kernel', kernel.vmlinux],
        ...['-append', KERNEL_ARGUMENTS],
      ],
      { cwd: folder },
    );
    await qemu.until(() => qemu.stdout.includes('Booted'));

    const guest = new Guest(
      qemu,
      await shell.socket,
      bmc,
      new Pins(await qtest.socket),
      new CharacterDevice('ipmi-kcs3', await kcs.socket),
      new CharacterDevice('ipmi-bt-host', await bt.socket),
    );
    await guest.do('sh /set-up.sh');
    defer(() => assertNoBugsLogged(qemu.stdout));
    return guest;
  }

  private constructor(
    private readonly qemu,
    private readonly shell,
    readonly bmc,
    readonly pins,
    readonly kcs,
    readonly bt,
  ) {
    shell.setEncoding('utf8').on('data', (text) => (this.#printed += text));
  }

  /** The output of a shell command that must succeed. */
  async do(command) {
    const mark = `<${++this.#commands}>`;
    const ending = new RegExp(`${mark}([^]*)${mark}(\\d+)\\n`);
    this.shell.write(`printf '${mark}'; (${command}) </dev/null 2>&1; echo "${mark}$?"\n`);

    const [, printed, code] = await this.qemu.until(() => ending.exec(this.#printed));
    const text = printed.trim();
    if (code !== '0') throw new Error(`${command} exited (${code}):\n${text}`);
    return text;
  }

  /** What the services have logged since their last start. */
  get log() {
    return this.qemu.stdout.slice(this.#logStart).replaceAll('\r', '');
  }

  async startServices() {
    this.#logStart = this.qemu.stdout.length;
    const serve = `node --no-opt /opt/bin/pilotlight serve --without=${OUTSIDE}`;
    await this.do(`(NO_COLOR=1 ${serve}; echo Ended) >/dev/console 2>&1 &`);

    await this.qemu.until(() => /pilotlight: Ready|^Ended/m.test(this.log));
    if (!this.log.includes('pilotlight: Ready')) throw new Error(this.log);
  }

  async killServices() {
    await this.do('kill -KILL $(pidof node)');
    await this.qemu.until(() => /^Ended/m.test(this.log));
  }
}
