/** The extension's pages get no content script, so `IdentityCredential` here can only be the browser's own. */
export const HAS_OWN_FEDCM = 'IdentityCredential' in globalThis;
