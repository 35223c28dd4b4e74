import { writeFile } from 'node:fs/promises';
import {
  type Changes,
  type Environment,
  parseAssignments,
  type Variables,
} from '@pilotlight/firmware/environment';
import { runTool, UserError } from '@pilotlight/service';

export const FW_ENV_CONFIG = '/etc/fw_env.config';

/** The U-Boot environment through `fw_printenv` and `fw_setenv`, U-Boot's own or libubootenv's. */
export class UBootTools implements Environment {
  constructor(
    private readonly configFile: string,
    /** Where the script for `fw_setenv` is put. */
    private readonly scriptFile: string,
  ) {}

  async read(): Promise<Variables> {
    const { stdout, stderr } = await runTool('fw_printenv', ['-c', this.configFile]);
    // The tools carry on with their own defaults, and saving those could leave the board unbootable.
    if (/bad crc|using default/i.test(stderr)) {
      throw new UserError('U-Boot has no valid environment; run "saveenv" in U-Boot');
    }
    return parseAssignments(stdout.split('\n'));
  }

  /** A script is saved in one write. */
  async write(changes: Changes): Promise<void> {
    const separator = await this.#separator();
    const entries = Object.entries(changes);
    const script = entries.map(([name, value = '']) => `${name}${separator}${value}\n`).join('');
    await writeFile(this.scriptFile, script);
    await runTool('fw_setenv', ['-c', this.configFile, '-s', this.scriptFile]);

    const saved = await this.read();
    const lost = entries.find(([name, value]) => (saved.get(name) || undefined) !== value);
    if (lost) throw new UserError(`fw_setenv did not save ${lost[0]}`);
  }

  /** libubootenv, known by its `--defenv`, wants `name=value`; U-Boot's tool `name value`. */
  async #separator(): Promise<string> {
    const { stdout, stderr } = await runTool('fw_setenv', ['--help']);
    return (stdout + stderr).includes('--defenv') ? '=' : ' ';
  }
}
