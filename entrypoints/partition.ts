/**
 * The script of `partition.html`. Built with the other pages, it would split their shared code into more files. Only
 * Chromium uses it, but wxt leaves an entrypoint that Firefox's build skips out of the sources zip.
 */
import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { startPartitionPage } from '../lib/platform/requests/partition-page.ts';

export default defineUnlistedScript(() => startPartitionPage());
