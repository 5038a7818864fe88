/** Steps that the tests of the options page share. */
import { waitFor } from '../harness/pages.js';

export async function type(page, selector, text) {
  await waitFor(page, selector);
  await page.evaluate((css) => {
    document.querySelector(css).focus();
    document.querySelector(css).select();
  }, selector);
  await page.keyboard.type(text);
}

export async function store(s, state) {
  const backup = JSON.parse(await s.command('exportState'));
  backup.profiles = [{ profile: 'default', logins: [], sites: [], ...state }];
  await s.command('importState', { text: JSON.stringify(backup) });
}

/** Whether it is in the window, with nothing over it. */
export const isInSight = (page, selector) =>
  page.evaluate((css) => {
    const element = document.querySelector(css);
    const box = element?.getBoundingClientRect();
    return Boolean(box && element.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2)));
  }, selector);

/** Makes a call that fails at once, and so leaves an entry in the log. */
export async function logCall(t, clientId) {
  await t.page.bringToFront();
  await (await t.get({ clientId, mediation: 'silent' })).result();
}
