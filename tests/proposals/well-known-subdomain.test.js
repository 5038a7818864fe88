// A sign-in that succeeds with the setting off must succeed with it on, whatever the subdomain answers.
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { redirect, WELL_KNOWN } from '../harness/world.js';
import { turnOn } from './steps.js';

const fileOf = (origin) => ({ json: { accounts_endpoint: `${origin}/accounts`, login_url: `${origin}/login` } });

/** The apex is late, so that the subdomain's answer is always there first. */
async function serveFiles(t, onSubdomain, onApex = fileOf(t.idp)) {
  t.world.serve(t.world.origin('web-identity.idp') + WELL_KNOWN, onSubdomain);
  t.world.serve(WELL_KNOWN, { ...onApex, delay: 150 });
  await turnOn(t);
  await t.open();
}

inEachBrowser(
  (it) => {
    it.chromium('a provider with wildcard DNS signs in, though its subdomain echoes its own name', async (t, world) => {
      await serveFiles(t, ({ url }) => fileOf(new URL(url).origin));
      await t.signIn();
      expect(world.received(world.origin('web-identity.idp') + WELL_KNOWN)).toHaveLength(1);
      expect(await (await t.disconnect()).result()).toEqual({ value: null });
    });

    for (const [name, answer] of Object.entries({
      'has relative URLs': () => fileOf(''),
      'lists another config': (t) => ({ json: { provider_urls: [`${t.idp}/other.json`] } }),
      "redirects to another site's file": (t) => redirect(t.world.origin('parking') + WELL_KNOWN),
      'is refused only by strict mode': (t) => ({ json: { provider_urls: [t.provider().configURL] } }),
    })) {
      it.logic(`a file on the subdomain that ${name} does not overrule the apex`, async (t) => {
        await t.fedcm.setSettings({ strict: true });
        await serveFiles(t, answer(t));
        await t.signIn();
      });
    }

    it.logic("the subdomain's relative URLs are on the subdomain", async (t, world) => {
      await serveFiles(t, fileOf(''), { status: 404 });
      await (await t.get()).fails('NetworkError', 'well-known-endpoints-differ');
      expect(world.received('/accounts')).toEqual([]);
    });

    it.logic('a config that neither file accepts gets no cookies, and the apex is blamed', async (t, world) => {
      await serveFiles(t, fileOf(world.origin('web-identity.idp')), fileOf(world.origin('old.idp')));
      await (await t.get()).fails('NetworkError', 'well-known-endpoints-differ');
      expect(await t.fedcm.explainLastFailure()).toContain(`in ${t.idp}${WELL_KNOWN}`);
      expect(world.received('/accounts')).toEqual([]);
    });

    it.logic('a file on the subdomain is enough beside an apex that names another config', async (t, world) => {
      await serveFiles(t, fileOf(t.idp), fileOf(world.origin('old.idp')));
      await t.signIn();
    });
  },
  { windowless: true },
);
