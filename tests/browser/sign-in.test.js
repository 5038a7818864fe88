// The browser part of `npm run test:quick`.
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';

inEachBrowser((it) => {
  it('a new user signs in, from a background that was asleep', async (t, world, s) => {
    await t.open();
    await s.background.sleep();
    await t.signIn({ nonce: 'once' });
    expect(world.received('/assertion')).toMatchObject([
      { headers: { cookie: 'none=1', origin: t.rp, 'sec-fetch-dest': 'webidentity' }, form: { nonce: 'once' } },
    ]);
    await s.expectNothingLeft();
  });
});
