import { randomUUID } from 'node:crypto';
import { expect, test } from 'fedcm-mediator/playwright';
import { SHOP } from './setup.ts';

// The shop's pages then have no FedCM API.
test.use({ fedcmSettings: { disabledOrigins: [SHOP.origin] } });

test('without FedCM, a password signs in', async ({ page }) => {
  // All tests share one server, so each makes users of its own.
  const name = randomUUID();
  async function submit(button: string, password: string) {
    await page.getByLabel('User name').fill(name);
    await page.getByLabel('Password').fill(password);
    await page.getByRole('button', { name: button, exact: true }).click();
  }

  await page.goto('/sign-in');
  await expect(page.getByRole('button')).toHaveText(['Sign in', 'Create an account']);
  await submit('Create an account', 'three cups of sencha');
  await page.getByRole('button', { name: 'Sign out' }).click();

  await page.getByRole('link', { name: 'Sign in' }).click();
  await submit('Sign in', 'three cups of assam');
  await expect(page.getByRole('alert')).toHaveText('The user name or the password is wrong.');
  await submit('Sign in', 'three cups of sencha');
  await expect(page.getByText(`Signed in as ${name}`)).toBeVisible();
});
