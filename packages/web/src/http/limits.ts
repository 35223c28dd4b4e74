export const MAX_CONNECTIONS = 256;
export const MAX_CONNECTIONS_PER_ADDRESS = 128;
export const MAX_JSON_BYTES = 64 * 1024;
export const MAX_JSON_DEPTH = 32;

/** For each of the TLS handshake, the headers, a JSON body, and a body that nobody reads. */
export const SLOW_CLIENT_MS = 15_000;

/** For a client that neither sends nor takes anything while it is its turn. */
export const STALLED_MS = 60_000;

/** How long a stop waits for changes under way, one of which may be what asked for it. */
export const LAST_REPLIES_MS = 2000;

/** For a whole request, which only an upload needs. */
export const LONGEST_REQUEST_MS = 60 * 60_000;

/** A websocket or event stream whose client is this far behind is closed. */
export const MAX_UNSENT_BYTES = 1024 * 1024;
export const MAX_WEBSOCKET_MESSAGE_BYTES = 64 * 1024;

/** How often a quiet websocket or event stream is checked for a client that has vanished. */
export const HEARTBEAT_MS = 30_000;
