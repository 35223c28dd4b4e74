import { execFile } from 'node:child_process';
import { errnoOf, UserError } from '@pilotlight/service';

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

/** The output of a tool that must succeed. */
export function run(
  command: string,
  args: readonly string[],
  { cwd, input }: { cwd?: string; input?: Buffer } = {},
): Promise<Buffer> {
  const env = { ...process.env, LC_ALL: 'C' };
  const options = { cwd, env, encoding: 'buffer', maxBuffer: MAX_OUTPUT_BYTES } as const;

  return new Promise((resolve, reject) => {
    const child = execFile(command, args, options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const reason =
        errnoOf(error) === 'ENOENT'
          ? 'it is not installed. Guest images need apt, dpkg and xz-utils'
          : String(stderr).trim() || error.message;
      reject(new UserError(`${command} failed: ${reason}`));
    });
    // A tool may stop reading early; its exit code tells whether that was a failure.
    child.stdin?.on('error', () => undefined).end(input);
  });
}
