import { expect, test } from 'fedcm-mediator/playwright';
import { chooseAlice, SHOP } from './setup.ts';

for (const tokenFault of ['expired', 'wrong-audience', 'wrong-nonce', 'bad-signature'] as const) {
  test(`a faulty token is refused: ${tokenFault}`, async ({ page, fedcm, idp }) => {
    idp.configure({ tokenFault });
    await chooseAlice({ page, fedcm, idp });
    await expect(page.getByRole('alert')).toContainText('could not verify the sign-in');
    await page.goto('/');
    await expect(page.getByRole('link', { name: 'Sign in' })).toBeVisible();
  });
}

test("another issuer's token is refused", async ({ page, fedcm, idp }) => {
  idp.configure({ issuer: 'https://other.example' });
  await chooseAlice({ page, fedcm, idp });
  await expect(page.getByRole('alert')).toContainText('could not verify the sign-in');
});

test("a token works once, in its own session, from the shop's own page", async ({ page, fedcm, idp, request }) => {
  await page.route('/fedcm/finish', (route) => route.abort());
  const [held] = await Promise.all([page.waitForRequest('/fedcm/finish'), chooseAlice({ page, fedcm, idp })]);
  const own = (await page.context().cookies(SHOP.origin)).find(({ name }) => name === 'session')?.value;
  async function send(session: string | undefined, origin: string) {
    const headers = { Cookie: `session=${session}`, Origin: origin };
    return (await request.post('/fedcm/finish', { data: held.postData(), headers })).status();
  }
  expect(await send('another', SHOP.origin)).toBe(401);
  expect(await send(own, 'https://other.example')).toBe(403);
  expect(await send(own, SHOP.origin)).toBe(200);
  expect(await send(own, SHOP.origin)).toBe(401);
});
