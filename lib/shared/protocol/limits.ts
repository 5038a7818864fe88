/** Applies to a response after decompression, to `params`, and to a token passed to `resolve()`. */
export const MAX_BYTES = 1024 * 1024;
export const MAX_JSON_DEPTH = 200;
export const MAX_PROVIDERS = 10;
/** For one fetch, body included. */
export const FETCH_TIMEOUT_MS = 20_000;
