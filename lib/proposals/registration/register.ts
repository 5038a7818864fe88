/** `IdentityProvider.register()` and `unregister()`. */

import * as v from 'valibot';
import type { Environment } from '../../mediator/environment.ts';
import { checkDocument, checkTurnedOn } from '../../mediator/gates.ts';
import { finishRequest, startRequest } from '../../mediator/request.ts';
import { validation } from '../../mediator/validation.ts';
import { Failure } from '../../shared/diagnostics/failures.ts';
import type { DialogView } from '../../shared/messages/dialog.ts';
import { siteHost } from '../../shared/policy/sites.ts';
import type { Config } from '../../shared/protocol/config.ts';
import { onTheWire } from '../../shared/protocol/urls.ts';
import { RegistrationSchema } from '../../state/schema.ts';
import { fetchRegisteredConfig, isRegistered } from './registered-provider.ts';
import { readTypes } from './types.ts';

/** Kept small, because a call with `configURL: "any"` may fetch the config of every registered provider. */
const MAX_REGISTRATIONS = 20;

const refusal = (detail: string, pageMessage: string) =>
  Object.assign(new Failure('registration-not-allowed', detail), { pageMessage });

/** Returns the URL in its canonical form. */
function checkOwnConfig(configURL: string, { caller }: Environment, pageMessage: string): string {
  const url = URL.parse(configURL);
  const canonical = url?.origin === caller.origin && onTheWire(url.href);
  if (!v.is(RegistrationSchema.entries.configUrl, canonical)) {
    throw refusal(`${configURL} is not an absolute URL on ${caller.origin}, of at most 2,000 characters.`, pageMessage);
  }
  return canonical;
}

/** Every fault of the config gives the page the same error. The actual fault becomes a warning. */
async function fetchOwnConfig(configUrl: string, env: Environment): Promise<Config> {
  try {
    const config = await fetchRegisteredConfig(configUrl, env);
    env.trace.add('note', `Its types are: ${readTypes(config, validation(env).problems).join(', ') || 'none'}.`);
    return config;
  } catch (error) {
    env.signal.throwIfAborted();
    env.trace.warnOf(Failure.from(error));
    throw new Failure('registration-invalid-config', configUrl);
  }
}

function consentView({ url, branding }: Config): DialogView {
  const site = siteHost(url);
  const provider = { configUrl: url, site, colors: branding.colors, disclosure: [] };
  return { type: 'RegisterIdp', context: 'signin', rpSite: site, providers: [provider], accounts: [] };
}

async function askForConsent(configUrl: string, env: Environment): Promise<void> {
  const request = startRequest(env, 'active');
  const { signal, ui } = request;
  try {
    checkTurnedOn(env);
    if (!(await ui.admit())) throw new Failure('too-many-windows');
    const config = await fetchOwnConfig(configUrl, { ...env, signal });
    const declined = new Failure('registration-declined');
    if ((await request.wait(ui.ask(consentView(config)), declined)).action !== 'register') throw declined;
  } finally {
    finishRequest(request);
  }
}

export async function register(configURL: string, env: Environment): Promise<null> {
  const { caller, profile, clock } = env;
  const configUrl = checkOwnConfig(configURL, env, 'Attempting to register a cross-origin config.');
  if (caller.ancestors.length > 0)
    throw refusal('The caller is a frame.', 'Only a top-level page can register an identity provider.');
  checkDocument(env);
  if (!caller.activation) {
    throw refusal(
      'The page has no user activation.',
      'There is no transient user activation for identity provider registration.',
    );
  }
  if (await isRegistered(configUrl, env)) return null;

  await askForConsent(configUrl, env);
  // If the user cleared cookies while the dialog was open, deal with that now. Noticed only at the next call, it would
  // delete the new registration too.
  await profile.refresh();
  // The limit is checked only after the user's consent. Otherwise a page could learn unasked that the list is full.
  const added = { configUrl, at: clock.now() };
  const registrations = await profile.updateRegistrations((all) => {
    const others = all.filter((other) => other.configUrl !== configUrl);
    return others.length < MAX_REGISTRATIONS ? [...others, added] : all;
  });
  if (!registrations.includes(added)) {
    throw refusal(
      `${MAX_REGISTRATIONS} providers are registered already. Remove one under State.`,
      'Too many identity providers are registered.',
    );
  }
  await profile.tend();
  return null;
}

export async function unregister(configURL: string, env: Environment): Promise<null> {
  const message = 'Not allowed to unregister the Identity Provider.';
  const configUrl = checkOwnConfig(configURL, env, message);
  if (env.caller.ancestors.length > 0) throw refusal('The caller is a frame.', message);
  await env.profile.removeRegistration(configUrl);
  return null;
}
