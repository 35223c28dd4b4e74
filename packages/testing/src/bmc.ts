import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Bus, Mapper } from '@pilotlight/bus';
import { assetPath, SITE_FILE, type Site } from '@pilotlight/service';
import { connect } from './bus.ts';
import { assertNoBugsLogged } from './checks.ts';
import { defer, type FileTree, tempDir, writeFiles } from './cleanup.ts';
import { Background, binary, type Outcome, output, run } from './processes.ts';

export const PASSWORD = 'test-Passw0rd';

// By default both clients ask again after a second, which a busy machine overruns. These wait long
// and ask once: loopback loses nothing, so a repeat could only hide an answer that was never sent.
export const IPMITOOL_PATIENCE: readonly string[] = ['-N', '30', '-R', '1'];
export const FREEIPMI_PATIENCE: readonly string[] = [
  '--session-timeout=60000',
  '--retransmission-timeout=59999',
];

export interface Endpoints {
  pid: number;
  https: string;
  ipmiPort: number;
  busAddress: string;
  sysfs: string;
}

export interface BmcOptions {
  /** Reuse one to see what survives a restart. */
  stateDir?: string;
  /** Further arguments of `pilotlight up`. */
  args?: readonly string[];
  env?: NodeJS.ProcessEnv;
}

export interface HttpReply {
  status: number;
  // biome-ignore lint/suspicious/noExplicitAny: a test looks into whatever JSON came back
  body: any;
}

/** A copy of the demo board with these files added or replaced, for `--board`. */
export function demoBoardWith(files: FileTree): string {
  const directory = tempDir();
  cpSync(assetPath('virtual-board', 'boards', 'demo'), directory, { recursive: true });
  writeFiles(directory, files);
  return directory;
}

export function readEndpoints(stateDir: string): Endpoints | undefined {
  try {
    return JSON.parse(readFileSync(join(stateDir, 'endpoints.json'), 'utf8'));
  } catch {
    return undefined;
  }
}

/** The built `pilotlight up` on free ports, with the clients that its users have. */
export class TestBmc {
  readonly mapper: Mapper;

  static async start({ stateDir = tempDir(), args = [], env }: BmcOptions = {}): Promise<TestBmc> {
    const upArgs = ['up', '--state-dir', stateDir, '--https-port=0', '--ipmi-port=0', ...args];
    const up = new Background(binary('pilotlight'), upArgs, {
      env: { PILOTLIGHT_PASSWORD: PASSWORD, ...env },
    });
    defer(async () => assertNoBugsLogged((await up.stop()).stderr));

    const endpoints = await up.until(() => {
      const found = readEndpoints(stateDir);
      return found?.pid === up.child.pid && found;
    });
    return new TestBmc(
      up,
      stateDir,
      endpoints,
      await connect(endpoints.busAddress, { reconnect: true }),
    );
  }

  private constructor(
    readonly up: Background,
    readonly stateDir: string,
    readonly endpoints: Endpoints,
    /** The test's own connection. */
    readonly bus: Bus,
  ) {
    this.mapper = new Mapper(bus);
  }

  get site(): Site {
    return JSON.parse(readFileSync(join(this.stateDir, 'run', SITE_FILE), 'utf8')).site;
  }

  /** The arguments that point ipmitool at this BMC as root. */
  get ipmitoolArgs(): string[] {
    const target = ['-I', 'lanplus', '-H', '127.0.0.1', '-p', String(this.endpoints.ipmiPort)];
    return [...target, '-U', 'root', '-P', PASSWORD, ...IPMITOOL_PATIENCE];
  }

  ipmitool(...args: string[]): Promise<Outcome> {
    return run('ipmitool', [...this.ipmitoolArgs, ...args]);
  }

  /** One of FreeIPMI's tools, such as `bmc-info`. */
  freeipmi(tool: string, ...args: string[]): Promise<Outcome> {
    const host = `127.0.0.1:${this.endpoints.ipmiPort}`;
    const login = ['-D', 'LAN_2_0', '-h', host, '-u', 'root', '-p', PASSWORD];
    return run(tool, [...login, ...FREEIPMI_PATIENCE, ...args]);
  }

  busctl(...args: string[]): Promise<Outcome> {
    return run('busctl', [`--address=${this.endpoints.busAddress}`, ...args]);
  }

  /** curl with no credentials; give the whole URL. */
  curl(...args: string[]): Promise<Outcome> {
    return run('curl', ['--silent', '--show-error', '--insecure', '--noproxy', '*', ...args]);
  }

  /** One JSON request as root, made with curl. */
  async http(method: string, path: string, body?: unknown): Promise<HttpReply> {
    const content = body === undefined ? [] : ['--json', JSON.stringify(body)];
    const request = ['-X', method, '-u', `root:${PASSWORD}`, '-w', '\n%{http_code}', ...content];
    const reply = await output(this.curl(...request, this.endpoints.https + path));

    const split = reply.lastIndexOf('\n');
    const text = reply.slice(0, split);
    return { status: Number(reply.slice(split)), body: text ? JSON.parse(text) : undefined };
  }

  /** `pilotlight ARGS` against this BMC. */
  cli(...args: string[]): Promise<Outcome> {
    return run(binary('pilotlight'), [...args, '--state-dir', this.stateDir]);
  }

  /** Runs a service that was left out with `--without` as its own process, which can be killed. */
  async serve(name: string, ...args: string[]): Promise<Background> {
    const serveArgs = ['serve', '--state-dir', this.stateDir, ...args];
    const service = new Background(binary(`pilotlight-${name}`), serveArgs, {
      env: { PILOTLIGHT_PASSWORD: PASSWORD },
    });
    defer(async () => assertNoBugsLogged((await service.stop()).stderr));

    await service.until(() => service.stderr.includes(`${name}: Ready`));
    return service;
  }
}
