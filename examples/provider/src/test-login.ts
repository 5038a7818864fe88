/**
 * A login without a form, for the checker's `--session-url`. It takes the way of a real login, so that the checker
 * sees the real cookie and the real `Set-Login`.
 */
import { Router } from 'express';
import type Provider from 'oidc-provider';
import { ownLoginUrl } from './login.ts';
import { isSecret, textOf } from './requests.ts';

/** The secret opens this account and no other. */
const TEST_ACCOUNT = 'alice';

export function testLoginRoutes(provider: Provider, secret: string): Router {
  const router = Router();

  router.get('/test-login', (req, res) => res.redirect(ownLoginUrl({ state: textOf(req.query.secret) })));

  router.get('/interaction/:uid', async (req, res, next) => {
    const { prompt, params } = await provider.interactionDetails(req, res);
    if (prompt.name !== 'login' || !isSecret(params.state, secret)) return next();
    await provider.interactionFinished(req, res, { login: { accountId: TEST_ACCOUNT } });
  });

  return router;
}
