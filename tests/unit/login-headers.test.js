import { expect, test, vi } from 'vitest';
import { createLoginHeaders } from '../../lib/platform/core/login-headers.ts';
import { createTurns } from '../../lib/platform/core/turns.ts';
import { DEFAULT_SETTINGS } from '../../lib/shared/settings.ts';
import { memoryProfile } from './fixtures.js';

const [NOISY, IDP] = ['https://noisy.example', 'https://idp.example'];

function start(findClients) {
  const [{ profile }, turns] = [memoryProfile(), createTurns()];
  const apply = createLoginHeaders({
    kind: 'normal',
    profiles: { get: () => profile },
    settings: { read: async () => DEFAULT_SETTINGS },
    callers: { findClients },
    log: { logOnce() {} },
    turns,
  });
  const respond = (url, tabId, status) => apply({ url, tabId }, [['set-login', status]]);
  function flood(url, tabId) {
    for (let count = 0; count < 1000; count++) respond(url, tabId, count % 2 ? 'logged-in' : 'logged-out');
  }
  return { profile, respond, flood, applied: turns.noteEarlier('default') };
}

test("a call waits for its own providers' headers, and for no other site's", async () => {
  const frameOfNoisy = Promise.withResolvers();
  const { profile, respond, flood, applied } = start(async ({ url }) => (url === NOISY ? frameOfNoisy.promise : []));
  flood(NOISY, 1);
  respond(IDP, 2, 'logged-out');
  await applied([IDP]);
  expect((await profile.list()).logins).toMatchObject([{ origin: IDP, status: 'logged-out' }]);
  frameOfNoisy.resolve([]);
  await applied([NOISY]);
  expect(await profile.getLoginStatus(NOISY)).toMatchObject({ status: 'logged-in' });
});

test("of a tab's backlog of login headers only the latest are applied, and another tab's are not lost", async () => {
  const { profile, respond, flood, applied } = start(async () => []);
  const setLoginStatus = vi.spyOn(profile, 'setLoginStatus');
  respond('https://other.idp.example', 1, 'logged-out');
  flood(IDP, 2);
  await applied();
  expect(setLoginStatus).toHaveBeenCalledTimes(101);
  expect((await profile.list()).logins.map(({ status }) => status)).toEqual(['logged-out', 'logged-in']);
});
