import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { startBridge } from '../lib/in-page/bridge/bridge.ts';

export default defineUnlistedScript(() => startBridge());
