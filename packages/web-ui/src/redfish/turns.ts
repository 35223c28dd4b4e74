// A browser opens six connections to a server, for all of its tabs together. If each of six tabs
// held a stream, no request would ever be sent again. So the tabs share fewer turns than that.

const TURNS = ['stream-1', 'stream-2', 'stream-3', 'stream-4'];

/** Holds a lock until `done`. Gives a signal for its being taken away, or nothing if it is held. */
function hold(name: string, options: LockOptions, done: AbortSignal) {
  const taken = new AbortController();

  return new Promise<AbortSignal | undefined>((resolve) => {
    function keep(lock: Lock | null): Promise<unknown> | undefined {
      resolve(lock ? taken.signal : undefined);
      if (!lock || done.aborted) return undefined;
      return new Promise((release) => done.addEventListener('abort', release));
    }
    navigator.locks.request(name, options, keep).catch(() => {
      // A browser that refuses locks, as it does with storage turned off, has no turns to take.
      resolve(new AbortController().signal);
      taken.abort();
    });
  });
}

/** Takes a free turn, or with `insist` another tab's. Undefined if there is none to be had. */
export async function takeTurn(
  insist: boolean,
  done: AbortSignal,
): Promise<AbortSignal | undefined> {
  for (const name of TURNS) {
    const turn = await hold(name, { ifAvailable: true }, done);
    if (turn) return turn;
  }
  const victim = TURNS[Math.floor(Math.random() * TURNS.length)] ?? '';
  return insist ? hold(victim, { steal: true }, done) : undefined;
}

/** Resolves when the user turns to this tab. */
export function attention(): Promise<void> {
  const heard = new AbortController();
  return new Promise<void>((resolve) => {
    for (const name of ['focus', 'pointerdown', 'keydown']) {
      addEventListener(name, () => resolve(), { signal: heard.signal });
    }
  }).finally(() => heard.abort());
}
