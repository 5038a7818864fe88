import { browser } from 'wxt/browser';
import type { StorageArea } from '../../state/records.ts';
import type { BackgroundKind } from './background-kind.ts';
import { IS_FIREFOX } from './is-firefox.ts';

const PREFIX = 'https://session.invalid/?';
const urlOf = (key: string) => PREFIX + encodeURIComponent(key);
const open = () => caches.open('session');

/** In incognito, Chromium keeps cache storage in memory, and drops it when the last incognito window closes. */
const incognitoArea: StorageArea = {
  async get(keys) {
    const cache = await open();
    const names = keys ?? (await cache.keys()).map(({ url }) => decodeURIComponent(url.slice(PREFIX.length)));
    const entries = await Promise.all(names.map(async (key) => [key, await (await cache.match(urlOf(key)))?.json()]));
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  },
  async set(items) {
    const cache = await open();
    await Promise.all(Object.entries(items).map(([key, value]) => cache.put(urlOf(key), Response.json(value))));
  },
  async remove(keys) {
    const cache = await open();
    await Promise.all(keys.map((key) => cache.delete(urlOf(key))));
  },
};

/**
 * Memory that outlasts the background's sleep. Chromium's incognito background shares `storage.session`
 * with the normal one, where what it wrote would outlive its windows.
 */
export const sessionAreaOf = (kind: BackgroundKind): StorageArea =>
  !IS_FIREFOX && kind === 'incognito' ? incognitoArea : browser.storage.session;
