import { expect, test } from 'fedcm-mediator/playwright';
import { GOOGLE_CLIENT_ID, SHOP } from './setup.ts';

test.use({
  idpReplaces: 'https://accounts.google.com',
  idpOptions: {
    issuer: 'https://accounts.google.com',
    algorithm: 'RS256',
    shapeToken: (jwt) => JSON.stringify({ id_token: jwt }),
    clients: { [GOOGLE_CLIENT_ID]: [SHOP.origin] },
    accounts: [{ id: '1001', name: 'Dana Example', email: 'dana@example.com', claims: { email_verified: true } }],
  },
});

test('"Sign in with Google" works without Google', async ({ page, fedcm, idp }) => {
  await page.goto(idp.sessionURL(['1001']));
  await page.goto('/sign-in');
  await page.getByRole('button', { name: 'Sign in with Google' }).click();
  await fedcm.waitForDialog({ type: 'AccountChooser' });
  await fedcm.selectAccount('1001');
  await expect(page.getByText('Signed in as Dana Example')).toBeVisible();
});
