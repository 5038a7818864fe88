import { expect, test } from 'vitest';
import { createLoginHeaders } from '../../lib/platform/profiles/index.ts';
import { DEFAULT_SETTINGS } from '../../lib/shared/settings.ts';
import { memoryProfile } from './fixtures.js';

const { profile } = memoryProfile();
const frameOfNoisy = Promise.withResolvers();

const { apply: applyLoginHeaders, applied: responsesApplied } = createLoginHeaders({
  kind: 'normal',
  getProfile: () => profile,
  readSettings: async () => DEFAULT_SETTINGS,
  findClients: async ({ url }) => (url.includes('noisy') ? frameOfNoisy.promise : []),
  logOnce() {},
  delivered: async () => {},
  isScripted: async () => false,
});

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
