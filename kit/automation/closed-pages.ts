/**
 * Firefox does not tell Puppeteer that a popup window has closed, so every dialog stays in the list of
 * pages for good. Searching them all would make a long run ever slower.
 */
interface Evaluating {
  evaluate(expression: string): Promise<unknown>;
}

/** A page that is still opening may be missing for a moment too. */
const GONE_AFTER_MS = 5000;

const missingSince = new WeakMap<Evaluating, number>();
const gone = new WeakSet<Evaluating>();

export const isGone = (page: Evaluating) => gone.has(page);

export async function evaluateIn(page: Evaluating, expression: string): Promise<unknown> {
  const since = missingSince.get(page) ?? Date.now();
  missingSince.delete(page);
  try {
    return await page.evaluate(expression);
  } catch (error) {
    if (String(error).includes('no such frame')) {
      missingSince.set(page, since);
      if (Date.now() - since > GONE_AFTER_MS) gone.add(page);
    }
    throw error;
  }
}
