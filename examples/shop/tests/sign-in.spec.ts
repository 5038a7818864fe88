import { expect, test } from 'fedcm-mediator/playwright';
import { chooseAlice, PROVIDER, SHOP } from './setup.ts';

test('the button signs in', async ({ page, fedcm, idp }) => {
  await page.goto(idp.sessionURL(['alice']));
  await page.goto('/sign-in');
  await page.getByRole('button', { name: 'Sign in with Example ID' }).click();
  await fedcm.waitForDialog({ type: 'AccountChooser' });
  await fedcm.selectAccount('alice');
  await expect(page.getByText('Signed in as Alice Example')).toBeVisible();
});

test('the prompt signs in', async ({ page, fedcm, idp }) => {
  idp.configure({ accounts: [{ id: 'bob', name: 'Bob <b>Sample</b>' }] });
  await page.goto(idp.sessionURL(['bob']));
  await page.goto('/');
  await fedcm.waitForDialog({ type: 'AccountChooser' });
  await fedcm.selectAccount('bob');
  await expect(page.getByText('Signed in as Bob <b>Sample</b>')).toBeVisible();
});

test('a returning user is signed in without a click', async ({ page, fedcm, idp }) => {
  await page.goto(idp.sessionURL(['alice']));
  idp.approve('alice', 'shop');
  const configURL = `${PROVIDER.origin}/fedcm/config.json`;
  await fedcm.addReturningUser({ site: SHOP.origin, configURL, accountId: 'alice' });
  await page.goto('/');
  await expect(page.getByText('Signed in as Alice Example')).toBeVisible();
});

test("a user who is logged out logs in, in the provider's window", async ({ page, fedcm, idp }) => {
  await page.goto(idp.sessionURL([]));
  await page.goto('/sign-in');
  await page.getByRole('button', { name: 'Sign in with Example ID' }).click();
  const login = await fedcm.waitForProviderWindow();
  await login.getByRole('button', { name: 'Log in as Alice Example' }).click();
  await fedcm.waitForDialog({ type: 'AccountChooser' });
  await fedcm.selectAccount('alice');
  await expect(page.getByText('Signed in as Alice Example')).toBeVisible();
});

test('the provider asks for consent', async ({ page, fedcm, idp }) => {
  idp.configure({ continuation: true });
  await chooseAlice({ page, fedcm, idp });
  const consent = await fedcm.waitForProviderWindow();
  await consent.getByRole('button', { name: 'Allow' }).click();
  await expect(page.getByText('Signed in as Alice Example')).toBeVisible();
});

test("the provider's error is shown", async ({ page, fedcm, idp }) => {
  idp.configure({ error: 'access_denied' });
  await chooseAlice({ page, fedcm, idp });
  await fedcm.waitForDialog({ type: 'Error' });
  await fedcm.clickDialogButton('ErrorGotIt');
  await expect(page.getByRole('alert')).toHaveText('The provider refused the sign-in (access_denied).');
});

test('after signing out, the prompt asks before it signs in again', async ({ page, fedcm, idp }) => {
  await chooseAlice({ page, fedcm, idp });
  await page.getByRole('button', { name: 'Sign out' }).click();
  expect(await fedcm.waitForDialog()).toBe('AccountChooser');
  await expect(page.getByRole('link', { name: 'Sign in' })).toBeVisible();
});
