import type { Page } from '@playwright/test';
import type { FedCmFixtures } from 'fedcm-mediator/playwright';
import type { Behaviour } from 'fedcm-mediator/test-idp';

// Not the ports of local.env, so that the tests can run while you try the shop by hand.
export const SHOP = new URL(`http://127.0.0.1:${process.env.SHOP_PORT ?? 3100}`);
export const PROVIDER = new URL(`http://localhost:${process.env.PROVIDER_PORT ?? 4100}`);
export const GOOGLE_CLIENT_ID = 'shop-at-google';

export const PROVIDER_OPTIONS: Partial<Behaviour> = {
  issuer: PROVIDER.origin,
  clients: { shop: [SHOP.origin] },
  accounts: [{ id: 'alice', name: 'Alice Example', email: 'alice@example.com' }],
};

/** Logs Alice in to the provider, presses the shop's button, and chooses her account. */
export async function chooseAlice({ page, fedcm, idp }: { page: Page } & Pick<FedCmFixtures, 'fedcm' | 'idp'>) {
  await page.goto(idp.sessionURL(['alice']));
  await page.goto('/sign-in');
  await page.getByRole('button', { name: 'Sign in with Example ID' }).click();
  await fedcm.waitForDialog({ type: 'AccountChooser' });
  await fedcm.selectAccount('alice');
}
