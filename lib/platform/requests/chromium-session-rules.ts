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
  let removalTimer: ReturnType<typeof setTimeout> | undefined;
  let batch: { rules: Rule[]; added: Promise<void> } | undefined;

  async function update(addRules: Rule[]): Promise<void> {
    const removeRuleIds = finished.splice(0);
    if (addRules.length + removeRuleIds.length === 0) return;
    try {
      await api.updateSessionRules({ addRules, removeRuleIds });
    } catch (error) {
      finished.push(...removeRuleIds);
      throw error;
    }
  }

  function add(rule: Rule): Promise<void> {
    if (!batch) {
      const rules: Rule[] = [];
      const added = queue(() => {
        batch = undefined;
        return update(rules);
      });
      batch = { rules, added };
    }
    batch.rules.push(rule);
    // An update is all or nothing, and one site's bad rule must not fail another's request.
    return batch.added.catch(() => queue(() => update([rule])));
  }

  function remove(ids: number[]): Promise<void> {
    finished.push(...ids);
    return queue(() => update([]));
  }

  function release(id: number): void {
    if (!live.delete(id)) return;
    // The incognito background ends without warning, and its rules would stay, with the cookies in them.
    if (kind === 'incognito') return void remove([id]).catch(ignore);
    finished.push(id);
    clearTimeout(removalTimer);
    removalTimer = setTimeout(() => remove([]).catch(ignore), REMOVAL_DELAY_MS);
  }

  /** The rule is in force from before `run` is called until a moment after it has called `release`, or settled. */
  async function withRule<Result>(
    rule: Omit<Rule, 'id'>,
    run: (release: () => void) => Promise<Result>,
  ): Promise<Result> {
    const id = 2 * (1 + Math.floor(Math.random() * 2 ** 29)) + parity;
    live.add(id);
    try {
      await add({ ...rule, id });
      return await run(() => release(id));
    } finally {
      release(id);
    }
  }

  /**
   * Removes the rules of a background that was killed. Neither background can see whether the other still runs,
   * so the other's rules go only once no request can need them any more.
   */
  async function removeLeftovers(): Promise<void> {
    const ids = (await api.getSessionRules()).map(({ id }) => id);
    const others = ids.filter((id) => id % 2 !== parity);
    if (others.length > 0) setTimeout(() => remove(others).catch(ignore), ABANDONED_MS);
    await remove(ids.filter((id) => id % 2 === parity && !live.has(id)));
  }

  return { withRule, removeLeftovers };
}

export type SessionRules = ReturnType<typeof createSessionRules>;
