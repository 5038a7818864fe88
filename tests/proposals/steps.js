export const ANY = { configURL: 'any', clientId: 'client' };

export const turnOn = (t) => t.fedcm.setSettings({ proposals: true });

/** From the provider's page, with a real click before it. */
export async function startRegistering(t, idp = t.idp, { status = 'logged-in', url = `${idp}/config.json` } = {}) {
  await t.open({ url: `${idp}/`, idps: [idp], status });
  await t.activate();
  return t.call(`IdentityProvider.register(${JSON.stringify(url)})`);
}

export async function register(t, idp, options) {
  const call = await startRegistering(t, idp, options);
  await t.press('RegisterIdp', 'RegisterIdpContinue');
  return call.result();
}
