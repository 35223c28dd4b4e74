import { decode, empty, encode, type Field } from './codec.ts';
import { Completion, hex, IpmiError, NetFn, type Privilege } from './protocol.ts';

export interface IpmiRequest {
  readonly netFn: number;
  readonly lun: number;
  readonly command: number;
  readonly data: Uint8Array;
}

export interface IpmiResponse {
  readonly completion: number;
  readonly data: Uint8Array;
}

/** Who asks. A transport may extend this, for instance with its session. */
export interface Caller {
  readonly channel: number;
  readonly privilege: Privilege;
  readonly userId?: number | undefined;
  readonly sessionId?: number | undefined;
}

export interface CommandInfo {
  readonly name: string;
  readonly netFn: NetFn;
  readonly code: number;
  /** Under NetFn.Group: the byte that starts request and response, which the codecs leave out. */
  readonly group?: number;
  /** The least that a caller needs. */
  readonly privilege: Privilege;
  /** The only channel that may ask. To others, the command does not exist. */
  readonly onlyOn?: number;
}

export interface CommandSpec<Request, Response, C> extends CommandInfo {
  /** Left out, the request must be empty. */
  readonly request?: Field<Request>;
  /** What follows the completion code. Left out, nothing does. */
  readonly response?: Field<Response>;
  handle(request: Request, caller: C, lun: number): NoInfer<Response> | Promise<NoInfer<Response>>;
}

export interface Command<C = Caller> extends CommandInfo {
  readonly run: (data: Uint8Array, caller: C, lun: number) => Promise<Uint8Array>;
}

/** One row of a command table. To get a transport's own caller, annotate `handle`'s parameter. */
export function command<Request = void, Response = void, C = Caller>(
  spec: CommandSpec<Request, Response, C>,
): Command<C> {
  const {
    request = empty as Field<Request>,
    response = empty as Field<Response>,
    handle,
    ...info
  } = spec;

  return {
    ...info,
    run: async (data, caller, lun) =>
      encode(response, (await handle(decode(request, data), caller, lun)) as Response),
  };
}

export interface DispatcherOptions<C> {
  /** A further check, after that of privilege. False answers "insufficient privilege". */
  allows?(command: CommandInfo, caller: C): boolean | Promise<boolean>;
  /** Sees whatever a handler throws besides an IpmiError, and may choose the completion code. */
  onError?(error: unknown, command: CommandInfo): number | undefined;
}

const keyOf = (netFn: number, code: number, group = 0): number =>
  (group << 16) | (netFn << 8) | code;

/** Refuses an unknown command, a low privilege or a wrong length before any handler runs. */
export class Dispatcher<C extends Caller = Caller> {
  readonly #table = new Map<number, Command<C>>();

  constructor(
    readonly commands: readonly Command<C>[],
    private readonly options: DispatcherOptions<C> = {},
  ) {
    for (const entry of commands) {
      const key = keyOf(entry.netFn, entry.code, entry.group);
      const other = this.#table.get(key);
      if (other) throw new Error(`${entry.name} and ${other.name} share code ${hex(entry.code)}`);
      this.#table.set(key, entry);
    }
  }

  find({ netFn, command, data }: IpmiRequest): Command<C> | undefined {
    return this.#table.get(keyOf(netFn, command, netFn === NetFn.Group ? data[0] : 0));
  }

  /** Never rejects: every failure is a completion code. */
  async dispatch(request: IpmiRequest, caller: C): Promise<IpmiResponse> {
    const group = request.data.subarray(0, request.netFn === NetFn.Group ? 1 : 0);
    const answer = (completion: number, data: Iterable<number> = []): IpmiResponse => ({
      completion,
      data: Uint8Array.of(...group, ...data),
    });

    const entry = this.find(request);
    if (!entry || (entry.onlyOn ?? caller.channel) !== caller.channel) {
      return answer(Completion.InvalidCommand);
    }

    try {
      if (caller.privilege < entry.privilege) return answer(Completion.InsufficientPrivilege);
      if ((await this.options.allows?.(entry, caller)) === false) {
        return answer(Completion.InsufficientPrivilege);
      }

      const data = await entry.run(request.data.subarray(group.length), caller, request.lun);
      return answer(Completion.Ok, data);
    } catch (error) {
      if (error instanceof IpmiError) return answer(error.completion, error.data);
      return answer(this.options.onError?.(error, entry) ?? Completion.Unspecified);
    }
  }
}
