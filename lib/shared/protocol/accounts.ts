import { readRenamedMember } from './earlier-drafts.ts';
import { ignored, isObject, type JsonObject, optionalString, optionalStrings } from './members.ts';
import type { Problems, Validation } from './problems.ts';
import { type Answer, readAnswer, reportFault, reportHttpAuthentication, warnOfCorp } from './responses.ts';
import { isPotentiallyTrustworthy } from './urls.ts';

export interface Account {
  id: string;
  name?: string;
  givenName?: string;
  username?: string;
  email?: string;
  tel?: string;
  picture?: string;
  approvedClients?: string[];
  loginHints: string[];
  domainHints: string[];
  labelHints: string[];
}

function parsePicture(text: string | undefined, problems: Problems): string | undefined {
  const url = URL.parse(text ?? '');
  return url && isPotentiallyTrustworthy(url)
    ? url.href
    : ignored('picture', text, 'an absolute, secure URL', problems);
}

function parseAccount(json: JsonObject, place: string, validation: Validation): Account | undefined {
  const { problems } = validation;
  const text = (name: string) => {
    const value = optionalString(json, name, problems);
    return value?.trim() ? value : undefined;
  };
  const list = (name: string) => optionalStrings(json, name, problems);
  const details = {
    name: text('name'),
    givenName: text('given_name'),
    username: text('username'),
    email: text('email'),
    tel: text('tel'),
    picture: parsePicture(text('picture'), problems),
    approvedClients: list('approved_clients'),
    loginHints: list('login_hints') ?? [],
    domainHints: list('domain_hints') ?? [],
    labelHints: list('label_hints') ?? [],
  };
  const { value: id, refused } = readRenamedMember(json, 'id', validation, 'account-earlier-name');
  const hasId = typeof id === 'string';
  if (!hasId && !refused) {
    const found = id === undefined || id === null ? 'missing' : `of type ${typeof id}`;
    problems.fail('account-id-not-string', `The "id" of ${place} is ${found}.`, { member: place, value: json });
  }
  if (!(details.name ?? details.username ?? details.email ?? details.tel)) {
    problems.fail('account-without-identifier', `There is no name, username, email or tel in ${place}.`, {
      member: place,
      value: json,
    });
  }
  return hasId ? { id, ...details } : undefined;
}

/** What a provider answers when it sees no session. */
function saysLoggedOut(answer: Answer, list: unknown): boolean {
  if ('fault' in answer) return false;
  return answer.status === 401 || answer.status === 403 || (Array.isArray(list) && list.length === 0);
}

/** One bad account fails the whole list. */
export function readAccounts(url: string, answer: Answer, validation: Validation): Account[] {
  const { problems } = validation;
  warnOfCorp(url, answer, problems);
  if (reportHttpAuthentication(url, answer, problems.fail)) return [];
  const read = readAnswer(answer);
  const list = 'json' in read ? read.json.accounts : undefined;
  if ('status' in answer && answer.allCookiesWithheld && saysLoggedOut(answer, list)) {
    problems.fail(
      'accounts-cookies-withheld',
      `${url} got no cookie, and answered ${answer.status} with no account.`,
      answer,
    );
    return [];
  }
  if ('fault' in read) return reportFault('accounts', url, read, answer, problems) ?? [];
  if (!Array.isArray(list) || !list.every(isObject)) {
    problems.fail('accounts-invalid', `${url} has no "accounts" array of objects.`, answer);
    return [];
  }
  if (list.length === 0) problems.fail('accounts-empty', `${url} lists no account.`);

  const accounts = new Map<string, Account>();
  for (const [index, json] of list.entries()) {
    const account = parseAccount(json, `accounts[${index}]`, validation);
    if (!account) continue;
    if (accounts.has(account.id))
      problems.fail('account-id-repeated', `accounts[${index}] repeats an id.`, { member: 'id', value: account.id });
    else accounts.set(account.id, account);
  }
  return [...accounts.values()];
}
