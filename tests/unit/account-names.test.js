import { expect, test, vi } from 'vitest';
import { createAccountNames } from '../../lib/state/account-names.ts';
import { memoryArea } from './fixtures.js';

const idp = 'https://idp.test';

test("a returning account's name is written again only when it has changed", async () => {
  const area = memoryArea();
  const set = vi.spyOn(area, 'set');
  const names = createAccountNames(area, 'default');
  const noteAndFind = (name) => {
    names.note(idp, [{ id: '1', name, email: 'ada@idp.test' }]);
    return names.find([{ idp, accountId: '1' }]);
  };
  await noteAndFind('Ada');
  expect(await noteAndFind('Ada')).toEqual([['Ada', 'ada@idp.test']]);
  expect(set).toHaveBeenCalledTimes(1);
  expect(await noteAndFind('Ada Example')).toEqual([['Ada Example', 'ada@idp.test']]);
  expect(set).toHaveBeenCalledTimes(2);
});
