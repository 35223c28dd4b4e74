import type { ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import { type Clock, printable, spawnTethered, stopChild, UserError } from '@pilotlight/service';

/** A QEMU that takes longer than this to answer is stuck, and is ended. */
const ANSWER_LIMIT_MS = 60_000;
/** SIGTERM lets it close its disk images; SIGKILL follows. */
const QUIT_LIMIT_MS = 5000;
const MAX_COMPLAINT_LENGTH = 4096;

/** The states from which a guest cannot be resumed. */
const DEAD_STATES = ['internal-error', 'guest-panicked', 'shutdown'];

export type Ending =
  { cause: 'reset' | 'shutdown' | 'panic' } | { cause: 'failure'; reason: string };

interface QmpMessage {
  id?: number;
  return?: unknown;
  error?: { desc: string };
  event?: string;
  data?: { reason?: string };
}

const ENDINGS: Record<string, Ending> = {
  'guest-reset': { cause: 'reset' },
  'host-qmp-system-reset': { cause: 'reset' },
  'guest-shutdown': { cause: 'shutdown' },
  'guest-panic': { cause: 'panic' },
};

function parseMessage(line: string): QmpMessage {
  try {
    return JSON.parse(line) ?? {};
  } catch {
    // Further arguments can make QEMU print anything.
    return {};
  }
}

/** One run of QEMU, with its machine protocol (QMP) on standard input and output. */
export class QemuProcess {
  readonly ended: Promise<Ending>;

  readonly #child: ChildProcess;
  readonly #waiting = new Map<number, (reply: QmpMessage) => void>();
  #lastId = 0;
  #complaints = '';
  #ending: Ending | undefined;

  /** Resolves once QEMU answers, and rejects with QEMU's own reason if it will not start. */
  static async start(program: string, args: readonly string[], clock: Clock): Promise<QemuProcess> {
    const qemu = new QemuProcess(program, args, clock);
    // The second command is answered only once every device has been made.
    await qemu.execute('qmp_capabilities');
    await qemu.execute('query-status');
    return qemu;
  }

  private constructor(
    program: string,
    args: readonly string[],
    private readonly clock: Clock,
  ) {
    this.#child = spawnTethered(program, args, { stdio: ['pipe', 'pipe', 'pipe'] });
    const { stdin, stdout, stderr } = this.#child;

    stdin?.on('error', () => undefined);
    if (stdout) createInterface(stdout).on('line', (line) => this.#receive(parseMessage(line)));
    stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.#complaints = (this.#complaints + text).slice(-MAX_COMPLAINT_LENGTH);
    });

    this.ended = new Promise((resolve) => {
      const fail = (reason: string): void => resolve(this.#ending ?? { cause: 'failure', reason });
      this.#child.on('error', (error) => fail(error.message));
      this.#child.once('close', (code, signal) =>
        fail(
          signal ? `it was ended by ${signal}` : (this.#complaint() ?? `it exited with ${code}`),
        ),
      );
    });
  }

  get isRunning(): boolean {
    return this.#child.exitCode === null && this.#child.signalCode === null;
  }

  /** Rejects if QEMU refuses the command, or ends first. */
  async execute<T = unknown>(command: string, args: object = {}): Promise<T> {
    const id = ++this.#lastId;
    const answered = new Promise<QmpMessage>((resolve) => this.#waiting.set(id, resolve));
    const cancelTimer = this.clock.after(ANSWER_LIMIT_MS, () => this.#giveUp('it does not answer'));
    this.#child.stdin?.write(`${JSON.stringify({ execute: command, arguments: args, id })}\n`);

    const outcome = await Promise.race([answered, this.ended]);
    cancelTimer();
    this.#waiting.delete(id);

    if ('cause' in outcome) {
      throw new UserError(`QEMU: ${'reason' in outcome ? outcome.reason : 'the guest has ended'}`);
    }
    if (outcome.error) throw new UserError(`QEMU: ${outcome.error.desc}`);
    return outcome.return as T;
  }

  /** For a command that has no point once QEMU has ended. */
  async tell(command: string, args: object = {}): Promise<void> {
    await this.execute(command, args).catch((error: unknown) => {
      if (this.isRunning) throw error;
    });
  }

  async stop(): Promise<void> {
    const cancelTimer = this.clock.after(QUIT_LIMIT_MS, () => this.#child.kill('SIGKILL'));
    await stopChild(this.#child);
    cancelTimer();
  }

  #receive(message: QmpMessage): void {
    if (message.id !== undefined) this.#waiting.get(message.id)?.(message);
    else if (message.event === 'SHUTDOWN') this.#ending ??= ENDINGS[message.data?.reason ?? ''];
    else if (message.event === 'STOP') this.#endIfDead().catch(() => undefined);
  }

  /** After a fault in KVM, or with `-no-shutdown`, QEMU lingers over a guest that is gone. */
  async #endIfDead(): Promise<void> {
    const { status } = await this.execute<{ status: string }>('query-status');
    if (DEAD_STATES.includes(status)) this.#giveUp(`the guest stopped with ${status}`);
  }

  #giveUp(reason: string): void {
    this.#ending ??= { cause: 'failure', reason };
    void this.stop();
  }

  /** QEMU's last error, which it starts with its own name. Hints and warnings are passed over. */
  #complaint(): string | undefined {
    const lines = this.#complaints.split('\n').filter((line) => line && !/warning:/i.test(line));
    const prefix = /^\S*qemu[^\s:]*: ?/;
    const line = lines.findLast((one) => prefix.test(one)) ?? lines.at(-1);
    return line && printable(line.replace(prefix, ''));
  }
}
