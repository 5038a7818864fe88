import * as v from 'valibot';
import type { Runtime, Tabs } from 'webextension-polyfill';
import { Failure } from '../../diagnostics/failures.ts';
import { type DocumentHost, DocumentSession } from '../../mediator/document-session.ts';
import type { TabSlot } from '../../mediator/environment.ts';
import { type BackgroundToBridge, BridgeToBackgroundSchema, type Call } from '../../messages/page.ts';
import { PROPOSALS } from '../../proposals/index.ts';
import { checkDocuments, describeCaller, whileIdentifying, whileWatching } from '../callers/index.ts';
import { createSend } from '../requests/index.ts';
import { clock, isInOwnProfile, keepAwake, profileIdOf } from '../runtime/index.ts';
import { getProfile, responsesApplied, settingsStore, startTrace } from '../stored/index.ts';
import { ProviderWindow, RequestUi } from '../windows/index.ts';

const slots = new Map<number, TabSlot>();

export const forgetTabSlot = (tabId: number) => void slots.delete(tabId);

function describeOptions(call: Call): object | undefined {
  if (call.method === 'refused') return undefined;
  const { method: _, ...options } = call;
  return call.method === 'resolve'
    ? { accountId: call.accountId }
    : { ...options, notes: undefined, layout: undefined };
}

/**
 * The origins whose login status a call depends on. For an entry that is no URL it may be any, and to wait for
 * only some would tell the page which.
 */
function originsBehind(call: Call, caller: string): string[] | undefined {
  const urls = call.method === 'get' ? call.providers.map(({ configURL }) => configURL) : [];
  return urls.every((url) => URL.canParse(url)) ? [caller, ...urls] : undefined;
}

function createHost(port: Runtime.Port, sender: Runtime.MessageSender, tab: Tabs.Tab, end: () => void): DocumentHost {
  const tabId = tab.id ?? -1;
  const profileId = profileIdOf(tab);
  const origin: string = Reflect.get(sender, 'origin') ?? 'null';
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

  return {
    slot,
    async environment(call, facts) {
      if (!(await isInOwnProfile(tab))) throw new Failure('profile-out-of-reach', 'The extension does not run in it.');
      if ((Reflect.get(sender, 'documentLifecycle') ?? 'active') === 'prerender') throw new Failure('document-gone');
      const profile = getProfile(profileId);
      const reading = Promise.all([responsesApplied(originsBehind(call, origin)), checkDocuments(tabId, end)]).then(
        () => Promise.all([describeCaller(sender, tabId, facts), settingsStore.read(), profile.refresh()]),
      );
      const [caller, settings] = await whileIdentifying(tabId, reading);
      const api = call.method === 'refused' ? call.api : call.method;
      const { revealSecrets } = settings;
      const options = describeOptions(call);
      const providers = call.method === 'get' ? call.providers : 'clientId' in call ? [call] : undefined;
      const trace = startTrace(profileId, {
        api,
        origin,
        topOrigin: caller.topOrigin,
        options,
        place,
        providers,
        revealSecrets,
        print,
      });
      return {
        caller,
        settings,
        profile,
        trace,
        clock,
        send: createSend(profileId, trace),
        variations: settings.proposals ? PROPOSALS : undefined,
      };
    },
    trace: (api) => startTrace(profileId, { api, origin, topOrigin: origin, place, revealSecrets: false, print }),
    createUi: (call, env, dismiss) => new RequestUi(tab, call, env, dismiss),
    endProviderPage: (end, { caller }) => ProviderWindow.endFromPage(tabId, caller, end),
    reply: (id, outcome) => post({ id, outcome }),
  };
}

/** Serves a bridge. The port belongs to one document, so answers can reach no other. */
export function servePage(port: Runtime.Port): { receive(message: unknown): void; end(): void } | undefined {
  const { sender } = port;
  if (sender?.tab?.id === undefined) return void port.disconnect();
  const { frameId = -1, tab } = sender;
  const tabId = sender.tab.id;
  const end = () => session.end();
  const session = new DocumentSession(createHost(port, sender, tab, end));
  return {
    receive(message) {
      if (!v.is(BridgeToBackgroundSchema, message)) return;
      const served = keepAwake(session.receive(message));
      if ('abort' in message) return;
      void whileWatching({ tabId, frameId, timeOrigin: message.document.timeOrigin, onGone: end }, served);
    },
    end,
  };
}
