import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { startCore } from '../lib/platform/core/index.ts';

export default defineUnlistedScript(() => {
  globalThis.startFedcmCore = startCore;
});
