// Steps for a tab that the extension takes for a person's, with the default way to prompt.
import { expect } from 'vitest';

/** Like `t.open`. It lasts until the tab navigates. */
export async function openAsPerson(t, s, options) {
  await t.open(options);
  await s.hideAutomation(t);
}

/** The paths that the extension has requested, sorted, since some go in parallel. */
export const sentTo = (world, origin = world.idp) =>
  world.fedcmRequests.flatMap(({ url }) => (url.startsWith(origin) ? new URL(url).pathname : [])).sort();

/** Waits for the one prompt, which must show `type`. */
export async function promptOf(s, type) {
  const find = async () => (await s.command('getDialogs')).filter(({ view }) => !view.awaitsMetadata);
  await expect.poll(find).toMatchObject([{ view: { type } }]);
  return (await find())[0];
}

/** Waits for the offer, which has no window. */
export async function offerOf(s) {
  const offer = await promptOf(s, 'Loading');
  expect(offer.windowId).toBeUndefined();
  return offer;
}

/** Opens the offer as the toolbar popup does. */
export const takeOffer = async (s) => s.command('openPrompt', { tabId: (await offerOf(s)).tabId });

export const answerPrompt = (s, { tabId, serial }, choice) => s.command('answerDialog', { tabId, serial, choice });

export const pickFirst = async (s) =>
  answerPrompt(s, await promptOf(s, 'AccountChooser'), { action: 'account', account: 0 });

export const statusOf = async (t, s, idp = t.idp) =>
  (await s.command('getStateOf', { profile: 'default', sites: [], providers: [idp] })).logins[0]?.status;

export const connect = (t, s, idp = t.idp) =>
  s.command('addConnection', { profile: 'default', origin: t.rp, connection: { rp: t.rp, idp, accountId: 'alice' } });

/** Holds back the answers at `path`, until the function that it returns is called. */
export function holdBack(world, path, answer) {
  const held = Promise.withResolvers();
  world.serve(path, (request) => held.promise.then(() => answer ?? world.standard(request)));
  return held.resolve;
}
