import { html, page, script } from '../idp/html.ts';
import { runDemoPage, type Variant } from './page-script.ts';

type Providers = [IdentityProviderConfig, IdentityProviderConfig];

const button = (id: string, label: string, variant: Variant = {}) =>
  html`<button id="${id}" class="${id === 'sign-in' ? 'main' : ''}" data-variant="${JSON.stringify(variant)}">${label}</button>`;

export function homePage(providers: Providers, widgetOrigin: string, selfHostedOrigin: string) {
  const [first, second] = providers.map(({ configURL }) => new URL(configURL).origin);
  return page(
    'FedCM demo',
    html`<h1>FedCM demo</h1>
<p>This site signs you in with <a href="${first}" target="_blank">a provider</a>, or <a href="${second}" target="_blank">a second one</a>.
On their pages you can log in, log out, or let the session expire to see the mismatch dialog.</p>
${button('sign-in', 'Sign in', { mode: 'active' })}${button('passive', 'Passive prompt')}
<pre id="result" role="status">Not signed in.</pre>
<h2>Coming back</h2>
${button('auto', 'Auto re-authentication', { mediation: 'optional' })}${button('silent', 'Silent', { mediation: 'silent' })}
${button('sign-out', 'Sign out (preventSilentAccess)')}${button('disconnect', 'Disconnect')}
<h2>Choosing accounts</h2>
${button('both', 'Two providers', { bothProviders: true })}${button('login-hint', 'Login hint', { provider: { loginHint: 'demo-user' } })}
${button('domain-hint', 'Domain hint', { provider: { domainHint: 'corp.example' } })}${button('fields', 'Email only', { provider: { fields: ['email'] } })}
<h2>What the provider answers</h2>
${button('continuation', 'Ask for a scope (continuation)', { mode: 'active', params: { scope: 'calendar' } })}
${button('error', 'An error', { mode: 'active', params: { fail: 'access_denied' } })}
<h2>Frames</h2>
<iframe title="Another site" allow="identity-credentials-get" src="${widgetOrigin}/widget"></iframe>
<iframe title="The provider" id="personal" style="height: 3rem" allow="identity-credentials-get" src="${first}/button?client_id=${providers[0].clientId}"></iframe>
<h2>Proposals</h2>
<p>These need the extension's setting "Proposals". For the first, log in to <a id="self-hosted" href="${selfHostedOrigin}" target="_blank">a self-hosted provider</a> and register it.</p>
${button('any', 'Sign in with any provider', { mode: 'active', anyProvider: true })}${button('both-active', 'Two providers in active mode', { mode: 'active', bothProviders: true })}
${script(runDemoPage, providers)}`,
  );
}

export const widgetPage = (providers: Providers) =>
  page(
    'Widget',
    html`${button('widget-sign-in', 'Sign in from a frame of another site', { mode: 'active' })}
<pre id="result" role="status">Not signed in.</pre>${script(runDemoPage, providers)}`,
    { framed: true },
  );

export const policyPage = (title: string) =>
  page(title, html`<h1>${title}</h1><p>This is a demo. It keeps nothing.</p>`);
