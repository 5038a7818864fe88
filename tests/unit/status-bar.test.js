import { setTimeout as sleep } from 'node:timers/promises';
import { beforeEach, expect, test } from 'vitest';
import { describeRemoval } from '../../components/options/describe-removal.ts';
import { forgetUndoables, perform, undo, useStatus } from '../../components/options/status-store.ts';
import { emptySite } from '../../lib/state/site.ts';
import { manySites } from '../harness/world.js';

const IDP = 'https://idp.example';
const offered = () => useStatus.getState().offers.map(({ text }) => text);
let undone;

const slowlyRemove = (text, topic) => perform(() => sleep(5, { text, topic, undo: () => undone.push(text) }));

beforeEach(() => {
  useStatus.setState(useStatus.getInitialState(), true);
  undone = [];
});

test('removals are undone latest first or by name, each once, even if asked before they end', async () => {
  for (const text of ['a', 'b', 'c']) slowlyRemove(text);
  await undo();
  const { id } = useStatus.getState().offers.at(-1);
  await Promise.all([undo(id), undo(id)]);
  expect([undone, offered(), useStatus.getState().note]).toEqual([['c', 'a'], ['b'], 'Undone: a']);
});

test('an undo that fails says why, and stays on offer', async () => {
  await perform(async () => ({ text: 'a', undo: () => Promise.reject(new Error('Storage is full.')) }));
  await undo();
  expect([offered(), useStatus.getState().error]).toEqual([['a'], 'It could not be undone: Storage is full.']);
});

test('forgetting a topic includes a removal that is under way, and leaves the others', async () => {
  slowlyRemove('a');
  slowlyRemove('b', 'log');
  await forgetUndoables('log');
  expect(offered()).toEqual(['a']);
});

test('a reset says all that went with it, and one that took nothing has nothing to undo', () => {
  const nothing = { logins: [], sites: [], registrations: [] };
  const removed = [
    { ...nothing, logins: [{ origin: IDP }], sites: manySites(2, IDP) },
    { ...nothing, sites: [{ ...emptySite(IDP), dismissals: 1 }], registrations: [{ configUrl: `${IDP}/c.json` }] },
  ];
  expect(describeRemoval({ command: 'resetOrigin', origin: IDP }, removed)).toBe(
    `Reset ${IDP}, which removed 1 login status, 2 connected accounts, 1 registered provider, 1 site's cooldowns and 2 sites' silent access.`,
  );
  expect(describeRemoval({ command: 'resetState' }, [nothing])).toBeUndefined();
});
