// What a site or a provider can make the stored state cost.
import { expect, test } from 'vitest';
import { computeConnectionStatus } from '../../lib/mediator/connection-status.ts';
import { withoutConnections } from '../../lib/state/site.ts';
import { manySites } from '../harness/world.js';
import { CookieProfile, IDP, RP } from './cookie-profile.js';
import { memoryProfile } from './fixtures.js';

const loginAt = (origin) => ({ origin, status: 'logged-in', source: 'header', at: 1 });

test('a host of 100 labels gets one marker, and is cleared with its own cookies or its site', async () => {
  const host = `${'a.'.repeat(100)}idp.example`;
  for (const cleared of [host, 'idp.example']) {
    const browser = new CookieProfile();
    await browser.connect(RP, { idp: `https://${host}` });
    expect(await browser.cookies.getAll({ domain: 'idp.example' })).toHaveLength(1);
    browser.cookies.clear(cleared);
    expect(await browser.connected()).toEqual([]);
  }
});

test("a site that clears its cookies makes us write no other site's record", async () => {
  const browser = new CookieProfile();
  for (const host of ['a.example', 'b.example', 'evil.example']) await browser.connect(`https://${host}`);
  const before = { ...browser.data };
  browser.cookies.clear('evil.example');
  expect(await browser.connected()).toEqual(['https://a.example', 'https://b.example']);
  expect(Object.keys(browser.data).filter((key) => browser.data[key] !== before[key])).toEqual(['default|markers|']);
});

test('a huge import leaves room in the cookie store, and still goes with its provider', async () => {
  const { profile, cookies } = memoryProfile();
  await profile.rewrite(() => ({ sites: manySites(2600, IDP) }));
  await profile.tend();
  expect(cookies.size).toBe(2500);
  cookies.delete('accounts.idp.example');
  await profile.refresh();
  expect((await profile.list()).sites.flatMap(({ connections }) => connections)).toEqual([]);
});

test('storing many logins of one site copies each a bounded number of times', async () => {
  const { profile } = memoryProfile();
  const logins = Array.from({ length: 300 }, (_, index) => loginAt(`https://s${index}.idp.example`));
  const arrayIterator = Object.getPrototypeOf([].values());
  const { next } = arrayIterator;
  let steps = 0;
  // A spy would itself iterate.
  arrayIterator.next = function () {
    steps++;
    return next.call(this);
  };
  try {
    await profile.rewrite(() => ({ logins }));
  } finally {
    arrayIterator.next = next;
  }
  expect(steps).toBeLessThan(20 * logins.length);
  expect((await profile.list()).logins).toEqual(logins);
});

test('a site keeps the 100 connections that were used last', async () => {
  const browser = new CookieProfile();
  for (let index = 0; index < 150; index++) {
    for (const accountId of ['regular', `new${index}`]) await browser.connect(RP, { accountId });
  }
  const ids = (await browser.profile.getSite(RP)).connections.map(({ accountId }) => accountId);
  expect([ids.length, ids[0], ...ids.slice(-2)]).toEqual([100, 'new51', 'regular', 'new149']);
});

test('a huge account id takes little room, and is still told from one that differs only at its end', async () => {
  const browser = new CookieProfile();
  const [id, other] = ['1', '2'].map((end) => 'x'.repeat(500_000) + end);
  for (let count = 0; count < 2; count++) await browser.connect(RP, { accountId: id });
  expect(JSON.stringify(browser.data).length).toBeLessThan(3000);
  const site = await browser.profile.getSite(RP);
  const isReturning = (id) => computeConnectionStatus({ id }, 'client', site.connections).returning;
  const leftWithout = (accountId) => withoutConnections(site, { rp: RP, idp: IDP, accountId }).connections.length;
  expect([id, other].map(isReturning)).toEqual([true, false]);
  expect([id, other].map(leftWithout)).toEqual([0, 1]);
});
