import * as v from 'valibot';
import type { Runtime, Tabs } from 'webextension-polyfill';
import { Failure } from '../diagnostics/failures.ts';
import type { TabSlot } from '../mediator/discover.ts';
import { type DocumentHost, DocumentSession } from '../mediator/document-session.ts';
import { type BackgroundToBridge, BridgeToBackgroundSchema, type Call } from '../messages/page.ts';
import { clock } from './clock.ts';
import { describeCaller } from './describe-caller.ts';
import { IS_FIREFOX, IS_INCOGNITO_BACKGROUND } from './extension.ts';
import { keepAwake } from './keep-awake.ts';
import { startTrace } from './log.ts';
import { createSend } from './network.ts';
import { responsesApplied } from './observe-responses.ts';
import { ProviderWindow } from './provider-window.ts';
import { RequestUi } from './request-ui.ts';
import { whileStarting } from './starting-calls.ts';
import { getProfile, profileIdOf, settingsStore } from './stores.ts';

const slots = new Map<number, TabSlot>();

export const forgetTabSlot = (tabId: number) => void slots.delete(tabId);

function describeOptions(call: Call): object | undefined {
  if (call.method === 'refused') return undefined;
  const { method: _, ...options } = call;
  return call.method === 'resolve'
    ? { accountId: call.accountId }
    : { ...options, notes: undefined, layout: undefined };
}

function createHost(port: Runtime.Port, sender: Runtime.MessageSender, tab: Tabs.Tab, tabId: number): DocumentHost {
  const profileId = profileIdOf(tab);
  const origin: string = Reflect.get(sender, 'origin') ?? 'null';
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
      if (!IS_FIREFOX && tab.incognito !== IS_INCOGNITO_BACKGROUND) {
        throw new Failure('internal-error', "This tab's cookies are out of the extension's reach.");
      }
      if ((Reflect.get(sender, 'documentLifecycle') ?? 'active') === 'prerender') throw new Failure('document-gone');
      const profile = getProfile(profileId);
      const reading = responsesApplied().then(() =>
        Promise.all([describeCaller(sender, tabId, facts), settingsStore.read(), profile.refresh()]),
      );
      const [caller, settings] = await whileStarting(tabId, reading);
      const api = call.method === 'refused' ? call.api : call.method;
      const { revealSecrets } = settings;
      const options = describeOptions(call);
      const trace = startTrace(profileId, { api, origin, topOrigin: caller.topOrigin, options, revealSecrets, print });
      return { caller, settings, profile, trace, clock, send: createSend(profileId, trace) };
    },
    trace: (api) => startTrace(profileId, { api, origin, topOrigin: origin, revealSecrets: false, print }),
    createUi: ({ mode }, env, dismiss) => new RequestUi(tab, mode, env, dismiss),
    endProviderPage: (end, { caller }) => ProviderWindow.endFromPage(tabId, caller, end),
    reply: (id, outcome) => post({ id, outcome }),
  };
}

/** Serves a bridge. The port belongs to one document, so answers can reach no other. */
export function servePage(port: Runtime.Port): { receive(message: unknown): void; end(): void } | undefined {
  const { sender } = port;
  if (sender?.tab?.id === undefined) return void port.disconnect();
  const session = new DocumentSession(createHost(port, sender, sender.tab, sender.tab.id));
  return {
    receive(message) {
      if (v.is(BridgeToBackgroundSchema, message)) void keepAwake(session.receive(message));
    },
    end: () => session.end(),
  };
}
