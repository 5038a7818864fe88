import { expect, test } from 'vitest';
import { CookieJar } from '../../lib/platform/cookies/cookie-jar.ts';
import { createStoreCookies } from '../../lib/platform/cookies/store-cookies.ts';
import { CookieStore } from '../node-browser/cookie-store.js';

// s3.amazonaws.com and github.io are public suffixes.
test.for([
  ['login.amazonaws.com', ['amazonaws.com', 'www.amazonaws.com'], ['bucket.s3.amazonaws.com']],
  ['github.io', ['github.io'], ['alice.github.io']],
  ['alice.github.io', ['www.alice.github.io'], ['github.io', 'bob.github.io']],
  ['localhost', ['localhost'], ['app.localhost']],
])('Clear-Site-Data from %s stops at the edge of its site', async ([provider, own, others]) => {
  const store = new CookieStore();
  for (const host of [...own, ...others]) await store.receive(`https://${host}/`, [['set-cookie', 'id=1']]);
  const apply = createStoreCookies(Date.now);
  const headers = [['clear-site-data', '"cookies"']];
  await apply(new CookieJar(store, 'default'), `https://${provider}/accounts`, headers, 'cross-site');
  expect((await store.getAll({})).map(({ domain }) => domain)).toEqual(others);
});
