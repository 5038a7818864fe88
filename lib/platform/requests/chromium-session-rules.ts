/** `declarativeNetRequest` session rules. The browser indexes them anew on each update, so updates are batched. */
import type { DeclarativeNetRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import { createQueue } from '../../async/queue.ts';
import { IS_INCOGNITO_BACKGROUND } from '../runtime/index.ts';

export type Rule = DeclarativeNetRequest.Rule;

/** Chromium's two backgrounds share one list of rules, so one takes the odd ids and one the even. */
const PARITY = Number(IS_INCOGNITO_BACKGROUND);
/** How long a finished rule waits to leave with the next addition. */
const REMOVAL_DELAY_MS = 250;

const queue = createQueue();
const live = new Set<number>();
const finished: number[] = [];
let removalTimer: ReturnType<typeof setTimeout> | undefined;
let batch: { rules: Rule[]; added: Promise<void> } | undefined;

async function update(addRules: Rule[]): Promise<void> {
  const removeRuleIds = finished.splice(0);
  if (addRules.length + removeRuleIds.length === 0) return;
  try {
    await browser.declarativeNetRequest.updateSessionRules({ addRules, removeRuleIds });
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

/** The rule is in force from before `run` is called until a moment after it has settled. */
export async function withSessionRule<Result>(rule: Omit<Rule, 'id'>, run: () => Promise<Result>): Promise<Result> {
  const id = 2 * (1 + Math.floor(Math.random() * 2 ** 29)) + PARITY;
  live.add(id);
  try {
    await add({ ...rule, id });
    return await run();
  } finally {
    live.delete(id);
    finished.push(id);
    clearTimeout(removalTimer);
    removalTimer = setTimeout(() => queue(() => update([])).catch(ignore), REMOVAL_DELAY_MS);
  }
}

/** Those of a background that was killed. */
export async function removeLeftoverRules(): Promise<void> {
  const rules = await browser.declarativeNetRequest.getSessionRules();
  finished.push(...rules.map(({ id }) => id).filter((id) => id % 2 === PARITY && !live.has(id)));
  await queue(() => update([]));
}
