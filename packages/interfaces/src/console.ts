import { defineInterface, t } from '@pilotlight/bus';

export const CONSOLE_SERVICE = 'xyz.openbmc_project.Console.default';

/** Outside the OpenBMC namespaces, so that REST cannot reach it. */
export const CONSOLE_PATH = '/org/pilotlight/console';

/** The most that one Read returns and one Write takes. */
export const MAX_CONSOLE_CHUNK_BYTES = 16 * 1024;

/**
 * The host's serial port. Its output is one stream in which each reader keeps its own position, so
 * a slow reader delays nobody. `attachConsole` in `@pilotlight/service/console` does the reading.
 */
export const HostConsole = defineInterface('org.pilotlight.Console', {
  properties: {
    /** Whether the port is open. A virtual host's is not while it is powered off. */
    Connected: t.boolean,
    /** Bits per second, as the board states them. A socket is not held to it. */
    Baud: t.uint32,
  },
  methods: {
    /** `stream` changes when the service restarts. The scroll-back lies from `start` to `end`. */
    Locate: { out: { stream: t.string, start: t.uint64, end: t.uint64 } },
    /**
     * Waits for output after `position`, or returns none after some seconds. The reply's position
     * is that of its data: later than asked if the scroll-back has moved on, and the start of the
     * scroll-back if `stream` is another's.
     */
    Read: {
      in: { stream: t.string, position: t.uint64 },
      out: { stream: t.string, position: t.uint64, data: t.bytes },
    },
    /** Ends the caller's waiting Reads, with no data. */
    Wake: {},
    /** Unavailable while not connected; TooManyResources while the host takes no more. */
    Write: { in: { data: t.bytes } },
    /** UnsupportedRequest if the port is a socket. */
    SendBreak: {},
  },
});
