import { expect, test, vi } from 'vitest';
import { DEFAULT_SETTINGS } from '../../lib/messages/settings.ts';
import { applyLoginHeaders, responsesApplied } from '../../lib/platform/login-headers.ts';
import { memoryProfile } from './fixtures.js';

const { profile } = memoryProfile();
const frameOfNoisy = Promise.withResolvers();

vi.mock('../../lib/platform/extension.ts', () => ({ ignore() {} }));
vi.mock('../../lib/platform/log.ts', () => ({ logOnce() {} }));
vi.mock('../../lib/platform/observe-responses.ts', () => ({ responsesDelivered: async () => {} }));
vi.mock('../../lib/platform/find-clients.ts', () => ({
  findClients: async ({ url }) => (url.includes('noisy') ? frameOfNoisy.promise : []),
}));
vi.mock('../../lib/platform/stores.ts', () => ({
  getProfile: () => profile,
  profileIdOf: () => 'default',
  settingsStore: { read: async () => DEFAULT_SETTINGS },
}));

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
