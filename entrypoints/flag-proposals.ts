import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { raiseFlag } from '../lib/page/flags.ts';

export default defineUnlistedScript(() => raiseFlag('proposals'));
