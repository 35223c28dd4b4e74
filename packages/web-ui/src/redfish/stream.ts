// The one event stream of a tab. Whether it is open is also how the console knows that the BMC is
// there. It is read with `fetch`, as EventSource can neither send a token nor see a refusal.

import { type Signal, signal } from '@preact/signals';
import { pause } from '../clock.ts';
import { messageOf, Refused, request } from './client.ts';
import { endSession } from './session.ts';
import { attention, takeTurn } from './turns.ts';
import type { EventRecord } from './types.ts';
import { EVENT_STREAM, ROOT } from './uris.ts';

const RETRY_MS = 1000;
const POLL_MS = 5000;

/** A BMC that loses its power closes no connection, so one that is quiet is asked if it is there. */
const QUIET_MS = 5000;
const FIRST_PATIENCE_MS = 10_000;
const MAX_PATIENCE_MS = 40_000;
/** The BMC sends a comment every 30 s. */
const DEAD_STREAM_MS = 45_000;

export type Connection =
  | { state: 'connecting' | 'live' | 'paused' }
  | { state: 'lost'; since: number }
  | { state: 'polling'; reason: string };

export const connection: Signal<Connection> = signal({ state: 'connecting' });

/** Whether what the console shows may be out of date. */
export const isCutOff = (): boolean => ['lost', 'paused'].includes(connection.value.state);

interface Listener {
  /** Events may have been missed. */
  resync(): void;
  hear(events: EventRecord[]): void;
}

/** It grows, or a BMC that is merely slow would be given up, and read anew, for ever. */
let patienceMs = FIRST_PATIENCE_MS;

async function abortWhenDead(attempt: AbortController, heardAt: () => number): Promise<void> {
  while (!attempt.signal.aborted) {
    await pause(QUIET_MS);
    const quietMs = performance.now() - heardAt();
    if (quietMs < QUIET_MS || attempt.signal.aborted) continue;

    const probe = request(ROOT, { method: 'HEAD', signal: AbortSignal.timeout(patienceMs) });
    const answers = await probe.then(Boolean, (error) => error instanceof Refused);
    if (!answers) patienceMs = Math.min(2 * patienceMs, MAX_PATIENCE_MS);
    if (!answers || quietMs > DEAD_STREAM_MS) attempt.abort();
  }
}

/** Returns when the BMC ends the stream, and throws when it breaks. */
async function listenOnce(listener: Listener, stopped: AbortSignal): Promise<void> {
  const attempt = new AbortController();
  let heardAt = performance.now();
  void abortWhenDead(attempt, () => heardAt);

  try {
    const { body } = await request(EVENT_STREAM, {
      headers: { accept: 'text/event-stream' },
      signal: AbortSignal.any([attempt.signal, stopped]),
    });
    connection.value = { state: 'live' };
    listener.resync();

    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = '';
    for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
      heardAt = performance.now();
      const lines = (unfinished + chunk.value).split('\n');
      unfinished = lines.pop() ?? '';
      for (const line of lines) {
        if (line.startsWith('data:')) listener.hear(JSON.parse(line.slice('data:'.length)).Events);
      }
    }
  } finally {
    attempt.abort();
  }
}

async function recover(error: unknown, listener: Listener): Promise<void> {
  if (!(error instanceof Refused)) {
    if (connection.value.state !== 'lost') connection.value = { state: 'lost', since: Date.now() };
    return pause(RETRY_MS);
  }
  if (error.status === 401) {
    endSession(
      'Your session has ended, as it does when the BMC reboots or your account is changed. Log in to carry on where you were.',
    );
    return pause(RETRY_MS);
  }

  connection.value = { state: 'polling', reason: messageOf(error) };
  listener.resync();
  return pause(POLL_MS);
}

async function keepListening(listener: Listener, stopped: AbortSignal): Promise<void> {
  while (!stopped.aborted) {
    await listenOnce(listener, stopped).catch((error: unknown) =>
      stopped.aborted ? undefined : recover(error, listener),
    );
  }
}

async function listenInTurns(listener: Listener, stopped: AbortSignal): Promise<void> {
  for (let insist = document.hasFocus(); !stopped.aborted; insist = true) {
    const turn = await takeTurn(insist, stopped);
    if (turn) await keepListening(listener, AbortSignal.any([stopped, turn]));
    if (stopped.aborted) return;

    connection.value = { state: 'paused' };
    await attention();
  }
}

/** Listens, through any outage, until the returned function is called. */
export function listen(listener: Listener): () => void {
  const stop = new AbortController();
  void listenInTurns(listener, stop.signal);

  return () => {
    stop.abort();
    connection.value = { state: 'connecting' };
  };
}
