/** FedCM's approvals are oidc-provider's grants, so that both ways to sign in know what the user has agreed to. */
import type { Client, Grant, Provider, Session } from 'oidc-provider';
import { profileOf, type User } from './users.ts';

/** The fields of FedCM that this provider has, each with the scope that covers the claim of that name. */
const SCOPES = { name: 'profile', picture: 'profile', email: 'email' };

export async function findGrant(provider: Provider, session: Session, clientId: string): Promise<Grant | undefined> {
  const grantId = session.authorizations?.[clientId]?.grantId;
  return grantId ? provider.Grant.find(grantId) : undefined;
}

export async function approvedClients(provider: Provider, session: Session): Promise<string[]> {
  const clientIds = Object.keys(session.authorizations ?? {});
  const grants = await Promise.all(clientIds.map((clientId) => findGrant(provider, session, clientId)));
  return grants.flatMap((grant) => grant?.clientId ?? []);
}

/** `fields` is what the site wants, and `disclosed` what the browser has just told the user that it would get. */
export async function issueIdToken(
  provider: Provider,
  { session, user, client }: { session: Session; user: User; client: Client },
  { nonce, fields, disclosed }: { nonce: string; fields: string[]; disclosed: string[] },
): Promise<string> {
  const { clientId } = client;
  const grant = (await findGrant(provider, session, clientId)) ?? new provider.Grant({ accountId: user.id, clientId });
  grant.addOIDCScope('openid');
  grant.addOIDCClaims(Object.keys(SCOPES).filter((name) => disclosed.includes(name)));
  session.grantIdFor(clientId, await grant.save());
  await session.persist();

  // A returning user is shown nothing, so a site that asks for more than it did at first must not get it.
  const scopes = grant.getOIDCScope().split(' ');
  const claims = Object.entries(SCOPES)
    .filter(([name, scope]) => grant.getOIDCClaims().includes(name) || scopes.includes(scope))
    .filter(([name]) => fields.includes(name))
    .map(([name]) => [name, null]);

  const token = new provider.IdToken({ sub: user.id, ...profileOf(user, provider.issuer) }, { client });
  // These pick the claims. oidc-provider's types lack them.
  Object.assign(token, { scope: 'openid', mask: Object.fromEntries(claims), rejected: grant.getRejectedOIDCClaims() });
  token.set('auth_time', session.authTime());
  if (nonce) token.set('nonce', nonce);
  return token.issue({ use: 'idtoken' });
}
