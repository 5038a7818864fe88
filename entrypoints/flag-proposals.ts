import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { raiseFlag } from '../lib/in-page/page/flags.ts';

export default defineUnlistedScript(() => raiseFlag('proposals'));
