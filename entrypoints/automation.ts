/** The script of `automation.html`. Built with the other pages, it would split their shared code into more files. */
import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { createPageDriver } from '../components/automation/page-driver.ts';

export default defineUnlistedScript(() => {
  Object.assign(globalThis, { fedcm: createPageDriver() });
});
