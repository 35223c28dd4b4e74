import type { Connection } from '../connection.ts';
import { BusError, StandardError } from '../errors.ts';
import type { NameDirectory } from '../names.ts';
import type { Variant } from '../variant.ts';
import { type Message, MessageFlag, MessageType } from '../wire/message.ts';
import { withBuiltIns } from './built-in.ts';
import type { ObjectTree } from './object-tree.ts';
import { type Caller, type MaybePromise, type ServedInterface, whenReady } from './served.ts';

/** Answers the method calls that reach a connection. */
export class Dispatcher {
  readonly #interfacesAt: (path: string) => ServedInterface[];

  constructor(
    private readonly connection: Connection,
    private readonly names: NameDirectory,
    private readonly tree: ObjectTree,
  ) {
    this.#interfacesAt = withBuiltIns(tree);
  }

  dispatch(call: Message): void {
    try {
      const answered = this.#answer(call);
      if (answered instanceof Promise) answered.catch((error) => this.#refuse(call, error));
    } catch (error) {
      this.#refuse(call, error);
    }
  }

  #answer(call: Message): MaybePromise<void> {
    const served = this.#interfacesAt(call.path).find(({ declared }) =>
      call.interface ? declared.name === call.interface : declared.methods.has(call.member),
    );
    const method = served?.declared.methods.get(call.member);
    if (!served || !method) throw this.#notFound(call, served);

    if (call.signature !== method.in.signature) {
      const text = `${call.member} takes "${method.in.signature}", not "${call.signature}"`;
      throw StandardError.InvalidArgs(text);
    }

    const result = served.invoke(call.member, method.in.fromWire(call.body), this.#callerOf(call));
    return whenReady(result, (value) =>
      this.#reply(call, method.out.signature, method.out.toWire(value) as unknown[]),
    );
  }

  #notFound({ path, member, interface: name }: Message, served?: ServedInterface): BusError {
    if (!this.tree.nodeAt(path)) return StandardError.UnknownObject(`No object at ${path}`);
    if (name && !served) return StandardError.UnknownInterface(`${path} has no interface ${name}`);
    return StandardError.UnknownMethod(`${path} has no method ${member}`);
  }

  #callerOf({ sender, path }: Message): Caller {
    return {
      sender,
      path,
      names: () => this.names.ownedBy(sender),
      credentials: async () => {
        const reply = await this.connection.callDaemon('GetConnectionCredentials', 's', sender);
        const { UnixUserID, ProcessID } = reply as Record<string, Variant<number> | undefined>;
        return { uid: UnixUserID?.value, pid: ProcessID?.value };
      },
    };
  }

  #refuse(call: Message, error: unknown): void {
    if (!(error instanceof BusError)) this.connection.report(error);

    const text = error instanceof Error ? error.message : String(error);
    const { errorName } = error instanceof BusError ? error : StandardError.Failed;
    this.#reply(call, 's', [text.replaceAll('\0', '')], errorName);
  }

  #reply(call: Message, signature: string, body: unknown[], errorName?: string): void {
    if (call.flags & MessageFlag.NO_REPLY_EXPECTED) return;

    const type = errorName ? MessageType.ERROR : MessageType.METHOD_RETURN;
    const { sender: destination, serial: replySerial } = call;
    this.connection.send({ type, destination, replySerial, errorName, signature, body });
  }
}
