// Work that goes on after its request has been answered. Tasks are not kept across a restart.

import { randomBytes } from 'node:crypto';
import { asHttpError, HttpError } from '../../http/errors.ts';
import type { Reply, Route } from '../../http/route.ts';
import type { Redfish } from '../context.ts';
import {
  errorBody,
  type Message,
  message,
  messagesFor,
  missing,
  RedfishError,
  reason,
} from '../protocol/messages.ts';
import { json } from '../protocol/replies.ts';
import { collection, dateTime, type Json, link, type Resource } from '../protocol/resource.ts';
import { odataType } from '../protocol/schemas.ts';
import { TASK_SERVICE, TASKS } from '../uris.ts';

/** Beyond this, the oldest that has finished is forgotten. */
const MAX_TASKS = 32;
const MAX_RUNNING_TASKS = 4;
const POLL_SECONDS = '1';

interface Task {
  readonly id: string;
  readonly name: string;
  readonly startedAt: number;
  readonly messages: Message[];
  percent: number;
  endedAt?: number;
  failure?: HttpError;
}

/** Resolves with what the user should be told besides that it is done. */
export type Work = (progress: (percent: number) => void) => Promise<Message[]>;

const uriOf = ({ id }: Task): string => `${TASKS}/${id}`;

const describe = (task: Task): Json => ({
  '@odata.id': uriOf(task),
  '@odata.type': odataType('Task'),
  Id: task.id,
  Name: task.name,
  TaskState: task.failure ? 'Exception' : task.endedAt ? 'Completed' : 'Running',
  TaskStatus: task.failure ? 'Critical' : 'OK',
  PercentComplete: task.percent,
  StartTime: dateTime(task.startedAt),
  EndTime: task.endedAt && dateTime(task.endedAt),
  TaskMonitor: `${uriOf(task)}/Monitor`,
  Messages: task.messages,
});

const accepted = (task: Task): Reply =>
  json(describe(task), 202, { location: `${uriOf(task)}/Monitor`, 'retry-after': POLL_SECONDS });

export class Tasks {
  readonly #tasks = new Map<string, Task>();

  constructor(private readonly redfish: Redfish) {}

  /** Throws if `start` would. */
  checkRoom(): void {
    const running = [...this.#tasks.values()].filter(({ endedAt }) => !endedAt);
    if (running.length < MAX_RUNNING_TASKS) return;

    const why = reason(`${MAX_RUNNING_TASKS} tasks are running already`);
    throw new RedfishError(409, message('ResourceInUse'), why);
  }

  /** Begins the work, and gives the reply that tells of it. */
  start(name: string, work: Work): Reply {
    this.checkRoom();
    const oldest = [...this.#tasks.values()].find(({ endedAt }) => endedAt);
    if (oldest && this.#tasks.size >= MAX_TASKS) this.#tasks.delete(oldest.id);

    // Not counted, or a client could take a task after a restart for the one that it began.
    const id = randomBytes(4).toString('hex');
    const task: Task = { id, name, startedAt: this.redfish.clock.now(), messages: [], percent: 0 };
    this.#tasks.set(id, task);
    this.#note(task, message('TaskStarted', id));

    void this.#run(task, work);
    return accepted(task);
  }

  resources(): Resource[] {
    return [
      {
        path: TASK_SERVICE,
        type: 'TaskService',
        role: 'ReadOnly',
        read: () => ({
          Id: 'TaskService',
          Name: 'Task Service',
          ServiceEnabled: true,
          Status: { State: 'Enabled', Health: 'OK' },
          CompletedTaskOverWritePolicy: 'Oldest',
          LifeCycleEventOnTaskStateChange: true,
          Tasks: link(TASKS),
        }),
      },
      collection(TASKS, 'Task', 'Tasks', () => [...this.#tasks.keys()]),
      {
        path: `${TASKS}/{id}`,
        type: 'Task',
        role: 'ReadOnly',
        read: ({ id }) => {
          const task = this.#tasks.get(id);
          return task && describe(task);
        },
      },
    ];
  }

  /** DSP0266, "Asynchronous operations": 202 while the task runs, and then its outcome. */
  readonly monitor: Route = {
    method: 'GET',
    path: `${TASKS}/{id}/Monitor`,
    role: 'ReadOnly',
    handle: (call) => {
      const task = this.#tasks.get(call.param('id'));
      if (!task) throw missing(call.path);
      if (task.failure) return json(errorBody(messagesFor(task.failure)), task.failure.status);
      return task.endedAt ? json(describe(task)) : accepted(task);
    },
  };

  async #run(task: Task, work: Work): Promise<void> {
    const { announcements, bus, clock } = this.redfish;

    try {
      const notes = await work((percent) => {
        if (percent <= task.percent) return;
        task.percent = percent;
        announcements.emit({ message: message('ResourceChanged'), origin: uriOf(task) });
      });
      task.percent = 100;
      task.messages.push(...notes);
    } catch (error) {
      if (!asHttpError(error)) bus.report(error);
      task.failure = asHttpError(error) ?? new HttpError(500, "See the BMC's log");
      task.messages.push(...messagesFor(task.failure));
    }

    task.endedAt = clock.now();
    this.#note(task, message(task.failure ? 'TaskAborted' : 'TaskCompletedOK', task.id));
  }

  #note(task: Task, note: Message): void {
    task.messages.push(note);
    this.redfish.announcements.emit({ message: note, origin: uriOf(task) });
  }
}
