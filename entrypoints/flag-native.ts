import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { raiseFlag } from '../lib/page/flags.ts';

export default defineUnlistedScript(() => {
  // The isolated world shows what the browser itself has.
  if ('IdentityCredential' in window) raiseFlag('native');
});
