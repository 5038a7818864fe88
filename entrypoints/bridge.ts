import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { startBridge } from '../lib/bridge/bridge.ts';

export default defineUnlistedScript(() => startBridge());
