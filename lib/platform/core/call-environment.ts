/** Gives the mediator what one call needs: its log entry, and the core's services bound to its page. */
import type { Environment } from '../../mediator/environment.ts';
import { mannerOf } from '../../mediator/manner.ts';
import { applyOverride } from '../../mediator/provider-overrides.ts';
import { PROPOSALS } from '../../proposals/index.ts';
import { Failure } from '../../shared/diagnostics/failures.ts';
import type { Call, DocumentFacts } from '../../shared/messages/page.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../shared/settings.ts';
import type { Sender } from '../callers/index.ts';
import type { Services } from './services.ts';

/** A document that has connected. */
export interface Page extends Sender {
  profile: string;
  /** Settles once all its calls so far have started. Pages call `close()` without awaiting `setStatus()`. */
  lastStart: Promise<void>;
  print(level: 'error' | 'warn', text: string): void;
  /** For when it has gone. */
  end(): void;
}

type Known = Pick<Environment, 'caller' | 'settings'>;

/** Those that answer the call. */
export function providersOf(call: Call, settings: Settings) {
  const named = call.method === 'get' ? call.providers : 'clientId' in call ? [call] : [];
  return named.map((provider) => applyOverride(provider, settings));
}

/** A call may fail before its caller is known, or be invalid. */
export function startTrace({ log }: Services, page: Page, call?: Call, { caller, settings }: Partial<Known> = {}) {
  const { origin, profile, tabId, print } = page;
  const unlogged = { method: undefined, notes: undefined, layout: undefined, token: undefined };
  return log.startTrace(profile, {
    api: call?.method === 'refused' ? call.api : (call?.method ?? 'unknown'),
    origin,
    topOrigin: caller?.topOrigin ?? origin,
    options: call && call.method !== 'refused' ? { ...call, ...unlogged } : undefined,
    place: { tabId, profile },
    providers: call && providersOf(call, settings ?? DEFAULT_SETTINGS),
    revealSecrets: settings?.revealSecrets ?? false,
    print,
  });
}

export function createEnvironment(
  { callers, clock, disconnects, network, profiles, requests, uis, watcher }: Services,
  page: Page,
  facts: DocumentFacts,
  { isScripted, ...known }: Known & Pick<Environment, 'trace' | 'signal'> & { isScripted: boolean },
): Environment {
  const { caller, settings, trace } = known;
  const manner = mannerOf(settings, isScripted);
  const profile = profiles.get(page.profile);
  return {
    ...known,
    ...network.forProfile(profile, trace),
    document: page,
    manner,
    profile,
    requests,
    disconnects,
    clock,
    variations: settings.proposals ? PROPOSALS : undefined,
    async checkProxy() {
      if (!(await watcher.sharesProxy(profile.id, caller))) throw new Failure('proxy-out-of-reach');
    },
    isHidden: () => callers.isHidden(page),
    findProviderPage: () => uis.providerPageIn(page.tabId),
    createUi(request, isSilent) {
      callers.watchDocument(page, facts, page.end, request.signal);
      return uis.create({ ...request, isSilent, tab: page.tab, caller, manner, trace });
    },
  };
}
