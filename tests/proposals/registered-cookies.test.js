// Which cookies a registered provider's accounts request carries and may set.
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { ALICE } from '../harness/world.js';
import { ANY, register, turnOn } from './steps.js';

inEachBrowser(
  (it) => {
    it('a registered provider has all its cookies on its own site, and only SameSite=None elsewhere', async (t, world) => {
      await turnOn(t);
      await register(t);
      async function accountsRequestFrom(origin, newCookie) {
        const headers = { 'Set-Cookie': `${newCookie}=1; SameSite=Lax; Secure; Path=/` };
        world.serve('/accounts', { json: { accounts: [ALICE] }, headers });
        await t.page.goto(origin);
        await t.signIn({ providers: [ANY] });
        const sent = world.received('/accounts').at(-1).headers;
        expect([sent.origin, sent.referer]).toEqual([undefined, undefined]);
        return [sent['sec-fetch-site'], sent.cookie.replaceAll('=1', '').split('; ').sort().join(' ')];
      }
      expect(await accountsRequestFrom(t.rp, 'refused')).toEqual(['cross-site', 'none']);
      expect(await accountsRequestFrom(world.origin('app.idp'), 'kept')).toEqual([
        'same-site',
        'lax none strict unspecified',
      ]);
      expect(await accountsRequestFrom(t.idp, 'last')).toEqual(['same-origin', 'kept lax none strict unspecified']);
    });
  },
  { windowless: true },
);
