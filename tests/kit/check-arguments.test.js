// In this process, since starting the command for each case would take a second.
import { expect, test } from 'vitest';
import { UsageError } from '../../dist/kit/cli/arguments.js';
import { readCheckArguments } from '../../dist/kit/cli/check-arguments.js';

const read = (...args) => readCheckArguments(['https://idp.example/config', ...args]);

test.for([
  [['--jwks', 'https://idp.example/keys'], '--jwks needs --assertion'],
  [['--assertion', '--jwks', 'keys.json'], '--jwks must be an absolute http(s) URL'],
  [['--assertion', '--jwks', ''], '--jwks must not be empty'],
  [['--session-url', ''], '--session-url must not be empty'],
  [['--session-url', '/login/S3CRET'], 'must be an absolute http(s) URL'],
  [['--session-url', 'https://me:S3CRET@idp.example/'], 'no user name or password'],
  [['--other-account', 'bob'], '--other-account needs --assertion or --disconnect'],
  [['--assertion', '--account', 'bob', '--other-account', 'bob'], 'outside the session'],
  [['--mode', 'button'], '--mode must be active or passive'],
  [['--fields', 'name'], '--fields needs --assertion'],
  [['--assertion', '--fields', '["name"]'], 'with commas between them'],
  [['--assertion', '--fields', 'name email'], 'with commas between them'],
])('%j is refused', ([args, message]) => {
  expect(() => read(...args)).toThrow(UsageError);
  expect(() => read(...args)).toThrow(message);
  expect(() => read(...args)).not.toThrow('S3CRET');
});

test("a call's members are read as the page would pass them", () => {
  const args = ['--assertion', '--login-hint', 'a', '--domain-hint', 'b', '--mode', 'active', '--other-account', 'c'];
  expect(read(...args, '--fields', 'email, tel').options).toMatchObject({
    ...{ loginHint: 'a', domainHint: 'b', mode: 'active', otherAccount: 'c' },
    fields: ['email', 'tel'],
  });
  expect([read(...args, '--fields', '').options.fields, read(...args).options.fields]).toEqual([[], undefined]);
});
