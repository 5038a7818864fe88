import { expect, test, vi } from 'vitest';
import { applyLoginHeaders, responsesApplied } from '../../lib/platform/stored/status-from-headers.ts';
import { DEFAULT_SETTINGS } from '../../lib/settings/settings.ts';
import { memoryProfile } from './fixtures.js';

const { profile } = memoryProfile();
const frameOfNoisy = Promise.withResolvers();

vi.mock('../../lib/platform/runtime/index.ts', () => ({ profileIdOf: () => 'default' }));
vi.mock('../../lib/platform/responses/index.ts', () => ({ watcher: { delivered: async () => {} } }));
vi.mock('../../lib/platform/callers/index.ts', () => ({
  findClients: async ({ url }) => (url.includes('noisy') ? frameOfNoisy.promise : []),
}));
vi.mock('../../lib/platform/stored/session-log.ts', () => ({ logOnce() {} }));
vi.mock('../../lib/platform/stored/profiles.ts', () => ({ getProfile: () => profile }));
vi.mock('../../lib/platform/stored/settings.ts', () => ({ settingsStore: { read: async () => DEFAULT_SETTINGS } }));

test("a call waits for its own providers' headers, and for no other site's", async () => {
  const [noisy, idp] = ['https://noisy.example', 'https://idp.example'];
  const respond = (url, tabId, status) => applyLoginHeaders({ url, tabId }, [['set-login', status]]);
  for (let count = 0; count < 1000; count++) respond(noisy, 1, count % 2 ? 'logged-in' : 'logged-out');
  respond(idp, 2, 'logged-out');
  await responsesApplied([idp]);
  expect((await profile.list()).logins).toMatchObject([{ origin: idp, status: 'logged-out' }]);
  frameOfNoisy.resolve([]);
  await responsesApplied([noisy]);
  expect(await profile.getLoginStatus(noisy)).toMatchObject({ status: 'logged-in' });
});
