import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { i18n } from '#i18n';
import { startCore } from '../lib/platform/core/index.ts';

export default defineUnlistedScript(() => {
  globalThis.startFedcmCore = (watcher) => startCore(watcher, i18n.t);
});
