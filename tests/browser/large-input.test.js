// The rules behind these are in tests/unit/growth.test.js.
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { PNG } from '../harness/world.js';

inEachBrowser(
  (it) => {
    it.chromium('a provider object with 40,000 members signs in, and they are not looked through', async (t) => {
      await t.open();
      // Each name is a misspelling of "nonce". The long one alone is more than a message may hold.
      const call = await t.call(`(() => {
        const options = ${JSON.stringify(t.options())};
        const [provider] = options.identity.providers;
        for (let i = 0; i < 40000; i++) provider['nonce' + i.toString(2).replace(/0/g, '_').replace(/1/g, '-')] = 1;
        options['x'.repeat(2 ** 24)] = 1;
        return navigator.credentials.get(options);
      })()`);
      await t.select();
      expect(await call.result()).toMatchObject({ token: 'token of alice' });
      const codes = (await t.log()).flatMap(({ events }) => events.map(({ code }) => code));
      expect(codes).not.toContain('member-misspelled');
    });
  },
  { windowless: true },
);

inEachBrowser((it) => {
  it.chromium(
    'a large picture that many accounts share is drawn once, and a small one for each',
    async (t, world, s) => {
      world.serve('/large.png', { type: 'image/png', body: Buffer.concat([PNG, Buffer.alloc(900_000)]) });
      const picture = (index) => `${t.idp}/${index < 20 ? 'large' : 'small'}.png`;
      world.accounts(
        Array.from({ length: 25 }, (_, index) => ({ id: `${index}`, name: 'A', picture: picture(index) })),
      );
      await t.open();
      await t.get({ mode: 'active' });
      const dialog = await s.dialogPage();
      const drawn =
        "[...document.querySelectorAll('img.avatar')].map((img) => img.parentNode.dataset.accountId).join()";
      await expect.poll(() => dialog.evaluate(drawn)).toMatch(/^0,.*24$/);
      expect(await dialog.evaluate(drawn)).toBe('0,20,21,22,23,24');
    },
  );
});
