import { UserError } from './errors.ts';
import { COMMAND_NOT_FOUND, spawnTethered } from './tether.ts';

export interface ToolOutput {
  stdout: string;
  stderr: string;
}

/** Runs a program that must succeed. It dies with us, or when `signal` aborts. */
export function runTool(
  command: string,
  args: readonly string[],
  signal?: AbortSignal,
): Promise<ToolOutput> {
  const child = spawnTethered(command, args);
  const kill = (): boolean => child.kill('SIGKILL');
  signal?.addEventListener('abort', kill);
  const output = { stdout: '', stderr: '' };

  for (const name of ['stdout', 'stderr'] as const) {
    child[name]?.setEncoding('utf8').on('data', (text: string) => {
      output[name] += text;
    });
  }

  return new Promise((resolve, reject) => {
    child.once('error', reject);
    child.once('close', (code) => {
      signal?.removeEventListener('abort', kill);
      if (code === 0) return resolve(output);
      if (code === COMMAND_NOT_FOUND) return reject(new UserError(`${command} is not installed`));
      const said = (output.stderr || output.stdout).trim().replace(/\s+/g, ' ');
      reject(new UserError(`${command} failed: ${said || `exit code ${code}`}`));
    });
  });
}
