/** Knows who is behind a call or a response. */
export { describeCaller } from './describe-caller.ts';
export { checkDocuments, whileWatching } from './document-watch.ts';
export { findClients } from './find-clients.ts';
export { callsIdentified, whileIdentifying } from './unidentified-calls.ts';
