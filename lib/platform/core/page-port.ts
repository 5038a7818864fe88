import * as v from 'valibot';
import type { Runtime, Tabs } from 'webextension-polyfill';
import { type DocumentHost, DocumentSession, outlivesDocument } from '../../mediator/document-session.ts';
import { type Answering, applyOverride } from '../../mediator/provider-overrides.ts';
import { createUrlGate } from '../../mediator/url-gate.ts';
import { PROPOSALS } from '../../proposals/index.ts';
import { Failure } from '../../shared/diagnostics/failures.ts';
import { type BackgroundToBridge, BridgeToBackgroundSchema, type Call } from '../../shared/messages/page.ts';
import { isWebOrigin, siteHost } from '../../shared/policy/sites.ts';
import type { Settings } from '../../shared/settings.ts';
import { profileIdOf } from '../runtime/index.ts';
import type { Services } from './services.ts';

export type PagePort = Pick<Runtime.Port, 'sender' | 'postMessage' | 'disconnect'>;

function describeOptions(call: Call): object | undefined {
  if (call.method === 'refused') return undefined;
  const { method: _, ...options } = call;
  return call.method === 'resolve'
    ? { accountId: call.accountId }
    : { ...options, notes: undefined, layout: undefined };
}

/** Those that answer the call. */
function providersOf(call: Call, settings: Settings) {
  const named = call.method === 'get' ? call.providers : 'clientId' in call ? [call] : undefined;
  return named?.map((provider) => applyOverride(provider, settings));
}

/**
 * The origins whose login headers and calls must take effect before a call starts, or undefined for all. A `configURL` that
 * is no URL, such as "any", may mean any provider that the user has registered. If the call waited only for
 * those, the page could time it and learn which they are.
 */
function originsBehind(call: Call, caller: string): string[] | undefined {
  const urls = call.method === 'get' ? call.providers.map(({ configURL }) => configURL) : [];
  return urls.every((url) => URL.canParse(url)) ? [caller, ...urls] : undefined;
}

function createHost(
  services: Services,
  port: PagePort,
  sender: Runtime.MessageSender,
  tab: Tabs.Tab,
  end: () => void,
): DocumentHost {
  const { kind, callers, clock, disconnects, log, loginHeaders, pendingChanges, profiles, slots, startingCalls, uis } =
    services;
  const tabId = tab.id ?? -1;
  const profileId = profileIdOf(kind, tab);
  const origin = sender.origin ?? 'null';
  const place = { tabId, profile: profileId };
  const slot = slots.get(tabId) ?? {};
  slots.set(tabId, slot);

  function post(message: BackgroundToBridge) {
    try {
      port.postMessage(message);
    } catch {
      // The document has gone, and no other may have its answer.
    }
  }
  const print = (level: 'error' | 'warn', text: string) => post({ level, print: text });

  /** `originsBehind` has the providers that the page names. Those that answer in their place are known only later. */
  async function catchUpWithOverrides(call: Call, settings: Settings): Promise<void> {
    // The caller's own site has been waited for, and by now may have changes that are queued behind this very call.
    const isDue = ({ configURL, inPlaceOf }: Answering) =>
      inPlaceOf && isWebOrigin(origin) && siteHost(configURL) !== siteHost(origin);
    const urls = (providersOf(call, settings) ?? []).filter(isDue).map(({ configURL }) => configURL);
    if (urls.length > 0) await Promise.all([loginHeaders.applied(urls), pendingChanges.applied(profileId, urls)]);
  }

  return {
    slot,
    allSlots: () => [...slots.values()],
    async environment(call, facts) {
      if (!(await callers.isInOwnProfile(tab)))
        throw new Failure('profile-out-of-reach', 'The extension does not run in it.');
      if (sender.documentLifecycle === 'prerender') throw new Failure('document-gone');
      const profile = profiles.get(profileId);
      const caughtUp = Promise.all([
        loginHeaders.applied(originsBehind(call, origin)),
        callers.checkDocuments(tabId, end),
      ]);
      const reading = caughtUp.then(() =>
        Promise.all([
          callers.describeCaller(sender, tabId, facts, outlivesDocument(call)),
          services.settings.read().then((settings) => catchUpWithOverrides(call, settings).then(() => settings)),
          profile.refresh(),
        ]),
      );
      const [caller, settings] = await startingCalls.track(tabId, reading);
      const api = call.method === 'refused' ? call.api : call.method;
      const { revealSecrets } = settings;
      const options = describeOptions(call);
      const providers = providersOf(call, settings);
      const trace = log.startTrace(profileId, {
        api,
        origin,
        topOrigin: caller.topOrigin,
        options,
        place,
        providers,
        revealSecrets,
        print,
      });
      const parts = {
        caller,
        settings,
        profile,
        trace,
        clock,
        checkProxy: () => services.checkProxy(profileId, caller),
      };
      return {
        ...parts,
        ...createUrlGate(parts, services.sendFor(profileId, trace)),
        hasCookies: services.cookieCheckFor(profileId, trace),
        accountNames: profiles.namesOf(profileId),
        statusTries: profiles.triesOf(profileId),
        disconnects,
        isHidden: () => callers.isHidden(tabId, sender.frameId ?? -1),
        variations: settings.proposals ? PROPOSALS : undefined,
      };
    },
    earlierChanges: (call) => pendingChanges.applied(profileId, originsBehind(call, origin)),
    addChange: (applied) => pendingChanges.add(profileId, origin, applied),
    trace: (api) => log.startTrace(profileId, { api, origin, topOrigin: origin, place, revealSecrets: false, print }),
    createUi: (call, env, dismiss) => uis.create({ tab, call, env, dismiss }),
    endProviderPage: (end, { caller }) => uis.endProviderPage(tabId, caller, end),
    findProviderPage: () => uis.providerPageIn(tabId),
    reply: (id, outcome) => post({ id, outcome }),
    postpone: (id, restedAt) => post({ id, restedAt }),
  };
}

/** Serves the calls that a content script sends. Its port belongs to one document, so answers can reach no other. */
export function servePage(
  services: Services,
  port: PagePort,
): { receive(message: unknown): void; end(): void } | undefined {
  const { sender } = port;
  if (sender?.tab?.id === undefined) return void port.disconnect();
  const { frameId = -1, tab } = sender;
  const tabId = sender.tab.id;
  const end = () => session.end();
  const session = new DocumentSession(createHost(services, port, sender, tab, end));
  return {
    receive(message) {
      if (!v.is(BridgeToBackgroundSchema, message)) return;
      const served = services.keepAwake(session.receive(message));
      if ('abort' in message) return;
      void services.callers.whileWatching(
        { tabId, frameId, timeOrigin: message.document.timeOrigin, onGone: end },
        served,
      );
    },
    end,
  };
}
