import type { Followed, Interface, Mapper, Values } from '@pilotlight/bus';
import { BMC_PATH, Bmc, POWER_SEQUENCE_PATH, PowerActivity } from '@pilotlight/interfaces/state';
import { systemClock, UserError } from '@pilotlight/service';
import { firstOf, timeOut } from './waiting.ts';

/** Makes the request, and waits until the object passes the test. False if time runs out. */
async function requestAndWait<I extends Interface>(
  object: Followed<I>,
  seconds: number,
  request: () => Promise<unknown>,
  isDone: (values: Readonly<Values<I>>) => boolean,
): Promise<boolean> {
  if (!(seconds > 0)) throw new UserError('--timeout must be a number of seconds above 0');
  await request();

  return firstOf<boolean>(
    new AbortController().signal,
    (finish) => {
      const check = (): unknown => object.values && isDone(object.values) && finish(true);
      check();
      return object.onChange(check);
    },
    timeOut(systemClock, seconds * 1000, false),
  );
}

/** Waits until the power sequence has nothing left to do. */
export async function untilDone(
  mapper: Mapper,
  seconds: number,
  request: () => Promise<unknown>,
): Promise<void> {
  const activity = await mapper.follow(PowerActivity, POWER_SEQUENCE_PATH);
  const isDone = await requestAndWait(activity, seconds, request, (now) => !now.Requests.length);
  const { WaitingFor, LastFailure } = activity.values ?? {};

  if (!isDone) {
    const reason = WaitingFor ? `: it is waiting for ${WaitingFor}` : '';
    throw new UserError(`The request still stands after ${seconds} s${reason}`);
  }
  if (LastFailure) throw new UserError(LastFailure);
}

export async function untilBmcIsBack(
  mapper: Mapper,
  seconds: number,
  request: () => Promise<unknown>,
): Promise<void> {
  const bmc = await mapper.follow(Bmc, BMC_PATH);
  const before = bmc.values?.LastRebootTime;
  const isBack = await requestAndWait(
    bmc,
    seconds,
    request,
    (now) => now.LastRebootTime !== before && now.CurrentBMCState === 'Ready',
  );
  if (!isBack) throw new UserError(`The BMC has not rebooted after ${seconds} s`);
}
