/** The script of `partition.html`. Built with the other pages, it would split their shared code into more files. */
import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';
import { startPartitionPage } from '../lib/platform/requests/partition-page.ts';

export default defineUnlistedScript({ exclude: ['firefox'], main: () => startPartitionPage() });
