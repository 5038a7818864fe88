import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { install } from '../lib/in-page/page/install.ts';

export default defineUnlistedScript(() => install());
