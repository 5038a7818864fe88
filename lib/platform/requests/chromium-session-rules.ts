/** `declarativeNetRequest` session rules. Chromium indexes them anew on each update, so updates are batched. */
import type { DeclarativeNetRequest } from 'webextension-polyfill';
import { ignore } from '../../shared/async/ignore.ts';
import { createQueue } from '../../shared/async/queue.ts';
import { FETCH_TIMEOUT_MS } from '../../shared/protocol/limits.ts';
import type { BackgroundKind } from '../runtime/index.ts';

export type Rule = DeclarativeNetRequest.Rule;

type RulesApi = Pick<DeclarativeNetRequest.Static, 'getSessionRules' | 'updateSessionRules'>;

/** A rule that is done with waits this long, in case the update that adds the next rule can remove it too. */
const REMOVAL_DELAY_MS = 250;
/** No request lasts this long, and an idle background lasts longer. */
const ABANDONED_MS = FETCH_TIMEOUT_MS + 2000;

export function createSessionRules(api: RulesApi, kind: BackgroundKind) {
  /** The normal and the incognito background share one list of rules, so one takes the even ids and one the odd. */
  const parity = Number(kind === 'incognito');
  const queue = createQueue();
  const live = new Set<number>();
  const finished: number[] = [];
  const waiting: Rule[] = [];
  let nextUpdate: Promise<void> | undefined;
  let removalTimer: ReturnType<typeof setTimeout> | undefined;

  async function update(addRules: Rule[]): Promise<void> {
    const removeRuleIds = finished.splice(0);
    if (addRules.length + removeRuleIds.length === 0) return;
    await api.updateSessionRules({ addRules, removeRuleIds }).catch((error) => {
      finished.push(...removeRuleIds);
      throw error;
    });
  }

  function add(rule: Rule): Promise<void> {
    waiting.push(rule);
    nextUpdate ??= queue(() => {
      nextUpdate = undefined;
      return update(waiting.splice(0));
    });
    // An update is all or nothing, and one site's bad rule must not fail another's request.
    return nextUpdate.catch(() => queue(() => update([rule])));
  }

  function remove(ids: number[], delay = 0): void {
    finished.push(...ids);
    clearTimeout(removalTimer);
    removalTimer = setTimeout(() => queue(() => update([])).catch(ignore), delay);
  }

  /** The rule is in force from before `run` is called until a moment after it has called `release`, or settled. */
  async function withRule<Result>(rule: Omit<Rule, 'id'>, run: (release: () => void) => Promise<Result>) {
    const id = 2 * (1 + Math.floor(Math.random() * 2 ** 29)) + parity;
    // The incognito background ends without warning, and its rules would stay, with the cookies in them.
    const release = () => live.delete(id) && remove([id], kind === 'incognito' ? 0 : REMOVAL_DELAY_MS);
    live.add(id);
    return add({ ...rule, id })
      .then(() => run(release))
      .finally(release);
  }

  /**
   * Removes the rules of a background that was killed. Neither background can see whether the other still runs,
   * so the other's rules go only once no request can need them any more.
   */
  async function removeLeftovers(): Promise<void> {
    const ids = (await api.getSessionRules()).map(({ id }) => id);
    const others = ids.filter((id) => id % 2 !== parity);
    if (others.length > 0) setTimeout(() => remove(others), ABANDONED_MS);
    remove(ids.filter((id) => id % 2 === parity && !live.has(id)));
  }

  return { withRule, removeLeftovers };
}
