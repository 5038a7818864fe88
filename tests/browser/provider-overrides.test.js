// The setting `providerOverrides`. The page names `t.idp`, and another provider answers.
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';

/** Logs in to both providers, and resolves to the origin of the one that answers. */
async function override(t, { other = t.world.origin('other'), ...options } = {}) {
  await t.fedcm.setSettings({ providerOverrides: { [t.idp]: `${other}/config.json` } });
  await t.open({ idps: [t.idp, other], ...options });
  return other;
}

const askedOrigins = (world) => [...new Set(world.fedcmRequests.map(({ url }) => new URL(url).origin))];

inEachBrowser(
  (it) => {
    it.logic('the other provider answers, and the page sees its own URL', async (t, world) => {
      const other = await override(t);
      const configURL = `${t.idp}/any/path.json?v=2`;
      const { credential } = await t.signIn({ configURL });
      expect(credential.configURL).toBe(configURL);
      expect(askedOrigins(world)).toEqual([other]);
    });
  },
  { windowless: true },
);
