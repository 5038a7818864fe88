import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { raiseFlag } from '../lib/in-page/page/flags.ts';

export default defineUnlistedScript(() => {
  // The page script's interfaces are not visible in the isolated world, so this tests for the browser's own FedCM.
  if ('IdentityCredential' in window) raiseFlag('native');
});
