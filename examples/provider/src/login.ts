/** The pages on which people log in and consent. FedCM and the redirect sign-in share them. */
import { Router } from 'express';
import type { Interaction, Provider } from 'oidc-provider';
import { consentPage, homePage, loginPage } from './pages.ts';
import { field, isSecret, readForm, sessionOf, textOf } from './requests.ts';
import type { Settings } from './settings.ts';
import { findUser, findUserByName } from './users.ts';

/** oidc-provider logs people in only for a client. This one is the provider itself, and gets no token. */
export const OWN_CLIENT = 'example-id';

/** Marks a login that may be in a window of FedCM's, which the front page must then close. */
const FROM_LOGIN_URL = 'login-url';

/** Starts a login that ends on the front page. */
export const ownLoginUrl = (params: Record<string, string>) =>
  `/auth?${new URLSearchParams({ ...params, client_id: OWN_CLIENT, response_type: 'none', scope: 'openid' })}`;

const missingScopes = ({ prompt }: Interaction) => (prompt.details.missingOIDCScope ?? []) as string[];

export function loginRoutes(provider: Provider, { demoPassword }: Settings): Router {
  const router = Router();

  async function consentTo(interaction: Interaction) {
    const { grantId, session, params } = interaction;
    const earlier = grantId ? await provider.Grant.find(grantId) : undefined;
    const grant = earlier ?? new provider.Grant({ accountId: session?.accountId, clientId: textOf(params.client_id) });
    grant.addOIDCScope(missingScopes(interaction));
    return { consent: { grantId: await grant.save() } };
  }

  router.get('/', async (req, res) => {
    const { accountId } = await sessionOf(provider, req, res);
    res.send(homePage(findUser(accountId), req.query.state === FROM_LOGIN_URL));
  });

  // FedCM's `login_url`. With a hint, the site wants an account that the session may not have, so ask again.
  router.get('/login', (req, res) => {
    const { login_hint, domain_hint } = req.query;
    const prompt = login_hint || domain_hint ? 'login' : '';
    res.redirect(ownLoginUrl({ prompt, login_hint: textOf(login_hint), state: FROM_LOGIN_URL }));
  });

  router.get('/interaction/:uid', async (req, res) => {
    const interaction = await provider.interactionDetails(req, res);
    const { prompt, params } = interaction;
    if (prompt.name === 'login') return res.send(loginPage(textOf(params.login_hint)));
    const client = await provider.Client.find(textOf(params.client_id));
    res.send(consentPage(client?.clientName ?? textOf(params.client_id), missingScopes(interaction)));
  });

  // Another site's POST fails in `interactionDetails`, which needs a Lax cookie whose path cannot be guessed.
  router.post('/interaction/:uid', readForm, async (req, res) => {
    const interaction = await provider.interactionDetails(req, res);
    if (interaction.prompt.name === 'consent') {
      const result = field(req, 'allow') ? await consentTo(interaction) : { error: 'access_denied' };
      return provider.interactionFinished(req, res, result);
    }
    // Your own check goes here, with hashed passwords and a limit on attempts.
    const user = findUserByName(field(req, 'name'));
    if (!isSecret(field(req, 'password'), demoPassword) || !user)
      return res.status(401).send(loginPage(field(req, 'name'), 'The name or the password is wrong.'));
    await provider.interactionFinished(req, res, { login: { accountId: user.id } });
  });

  return router;
}
