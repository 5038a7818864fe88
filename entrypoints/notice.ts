import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { startNotice } from '../lib/in-page/notice/notice.ts';

export default defineUnlistedScript(() => startNotice());
