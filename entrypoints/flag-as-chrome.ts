import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { poseAsChrome } from '../lib/in-page/as-chrome.ts';

// Unlike the other flag scripts (lib/in-page/page/flags.ts), this runs in the page's own world and does its work itself.
export default defineUnlistedScript(() => poseAsChrome());
