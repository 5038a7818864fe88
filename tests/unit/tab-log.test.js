// What a DevTools panel is told of its tab.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { serveLogPort } from '../../lib/platform/core/log-ports.ts';
import { createSessionLog } from '../../lib/platform/log/index.ts';
import { MAX_ENTRIES } from '../../lib/shared/diagnostics/log-book.ts';

const AFTER_START_MS = 6000;
let log, saved;

beforeEach(() => {
  vi.useFakeTimers();
  saved = [];
  log = createSessionLog({ get: async () => ({}), set: async (items) => void saved.push(items) });
});
afterEach(() => vi.useRealTimers());

const sourceOf = (api, tabId, profile) => ({
  api,
  origin: 'https://rp.example',
  topOrigin: 'https://rp.example',
  place: { tabId, profile },
});
const call = (api, tabId, profile = 'default') => log.startTrace(profile, sourceOf(api, tabId, profile)).finish('Done');

/** `shown` gives the calls that a panel would list after the messages so far. */
async function openPanel(tabId) {
  const closed = new AbortController();
  let entries = new Map();
  function apply({ reset, entry, dropped }) {
    if (reset) entries = new Map(reset.map((each) => [each.id, each]));
    if (entry) entries.set(entry.id, entry);
    for (const id of dropped ?? []) entries.delete(id);
  }
  await log.follow(tabId, apply, closed.signal);
  return { shown: () => [...entries.values()].map(({ api }) => api), close: () => closed.abort() };
}

test("a panel hears of its own tab only, until other tabs' entries push those out", async () => {
  call('earlier', 1);
  call('elsewhere', 2);
  const panel = await openPanel(1);
  call('later', 1);
  call('private', 3, 'private');
  expect(panel.shown()).toEqual(['earlier', 'later']);
  for (let count = 1; count < MAX_ENTRIES; count++) call('elsewhere', 2);
  expect(panel.shown()).toEqual(['later']);
});

test('clearing one tab leaves the others, and clearing all takes private entries too', async () => {
  const panels = await Promise.all([1, 2, 3].map(openPanel));
  call('a', 1);
  call('b', 2);
  call('c', 3, 'private');
  await log.clear(1);
  expect(panels.map(({ shown }) => shown())).toEqual([[], ['b'], ['c']]);
  await log.clear();
  expect(panels.map(({ shown }) => shown())).toEqual([[], [], []]);
});

test("a private tab's calls are held only while its panel is open, and never saved", async () => {
  await vi.advanceTimersByTimeAsync(AFTER_START_MS);
  call('before', 1, 'private');
  const panel = await openPanel(1);
  call('during', 1, 'private');
  call('normal', 2);
  await vi.runAllTimersAsync();
  expect(panel.shown()).toEqual(['during']);
  expect(saved.flatMap((items) => items.log.map(({ api }) => api))).toEqual(['normal']);
  panel.close();
  call('after', 1, 'private');
  expect((await openPanel(1)).shown()).toEqual([]);
});

test('the private call that woke the background waits a moment for a panel that is reconnecting', async () => {
  call('watched', 1, 'private');
  call('unwatched', 2, 'private');
  expect((await openPanel(1)).shown()).toEqual(['watched']);
  await vi.advanceTimersByTimeAsync(AFTER_START_MS);
  expect((await openPanel(2)).shown()).toEqual([]);
});

test('a warning that each response repeats is shown once in each tab', async () => {
  const panels = await Promise.all([1, 2].map(openPanel));
  const warn = (tabId, profile) =>
    log.logOnce(profile, sourceOf('header', tabId, profile), (trace) => trace.add('note', 'Ignored'));
  for (let round = 0; round < 3; round++) {
    warn(1, 'default');
    warn(2, 'private');
    warn(3, 'default');
  }
  expect(panels.map(({ shown }) => shown())).toEqual([['header'], ['header']]);
  expect((await log.open()).entries.map(({ tabId }) => tabId)).toEqual([1, 3]);
});

test('a panel that has gone unnoticed neither fails a call nor keeps its private entries', async () => {
  await vi.advanceTimersByTimeAsync(AFTER_START_MS);
  const port = { name: 'panel:1', onDisconnect: { addListener() {} }, postMessage: vi.fn() };
  await serveLogPort({ log, profiles: { async noticeClearings() {}, changes: new EventTarget() } }, port);
  port.postMessage.mockImplementation(() => {
    throw new Error('Attempting to use a disconnected port object');
  });
  call('private', 1, 'private');
  expect(port.postMessage).toHaveBeenCalledTimes(2);
  expect((await openPanel(1)).shown()).toEqual([]);
});
