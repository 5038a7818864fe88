import { defineBackground } from 'wxt/utils/define-background';
import { startBackground } from '../lib/platform/start/index.ts';

export default defineBackground(() => startBackground());
