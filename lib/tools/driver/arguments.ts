/** Checks of what scripts pass, the same for every driver. */
import type { DialogButton, DriverOptions, ReturningUser } from './driver.ts';
import { AutomationError, invalid } from './errors.ts';

const TIMEOUT_MS = 30_000;

/** `option` names where the URL was given, if that is not plain. */
export function toOrigin(url: string, option?: string): string {
  if (typeof url !== 'string' || !/^https?:/.test(url) || !URL.canParse(url))
    throw invalid(`${option ? `${option}: ` : ''}${url} is not an http(s) URL.`);
  return new URL(url).origin;
}

/** A number is an index, and a string an id. */
export function findAccountIndex(ids: string[], account: number | string): number {
  if (typeof account !== 'string') {
    if (Number.isInteger(account) && account >= 0 && account < ids.length) return account;
    throw invalid(`The dialog offers no account at index ${account}.`);
  }
  const index = ids.indexOf(account);
  if (index < 0)
    throw invalid(`The dialog offers no account with the id "${account}". It has: ${ids.join(', ') || 'none'}.`);
  if (index !== ids.lastIndexOf(account))
    throw invalid(`Several providers have an account "${account}". Give its index.`);
  return index;
}

export function checkButton(name: DialogButton): void {
  if (
    !['ConfirmIdpLoginContinue', 'ErrorBack', 'ErrorGotIt', 'ErrorMoreDetails', 'RegisterIdpContinue'].includes(name)
  ) {
    throw invalid(`There is no dialog button "${name}".`);
  }
}

/** The same user, with origins in place of the URLs. */
export function readReturningUser(user: ReturningUser) {
  const names = ['site', 'topSite', 'configURL', 'accountId'];
  const unknown = Object.keys(user ?? {}).find((name) => !names.includes(name));
  if (unknown) throw invalid(`A returning user has no "${unknown}". It has: ${names.join(', ')}.`);
  const { site, topSite = site, configURL, accountId } = user ?? {};
  for (const [name, value] of Object.entries({ site, configURL, accountId }))
    if (typeof value !== 'string' || !value) throw invalid(`A returning user needs "${name}", as a string.`);
  return { rp: toOrigin(site), top: toOrigin(topSite), idp: toOrigin(configURL), accountId };
}

export function checkEnabled(enabled: boolean): void {
  if (typeof enabled !== 'boolean') throw invalid('"enabled" must be a boolean.');
}

export const timeToWait = ({ timeout = TIMEOUT_MS, timeLeft }: DriverOptions, wanted = timeout) =>
  Math.max(0, Math.round(Math.min(wanted, timeLeft?.() ?? wanted)));

export const noWindowCame = (timeout: number, cause = '') =>
  new AutomationError('timeout', `No window of a provider opened in ${timeout} ms. ${cause}`.trim());

export const noDialogCame = (type: string | undefined, timeout: number, cause = '') =>
  new AutomationError('timeout', `No ${type ?? 'FedCM'} dialog opened in ${timeout} ms. ${cause}`.trim());
