/** The site's own request for a token, and then the probes of the assertion endpoint's guards. */
import { decodeJwt } from 'jose/jwt/decode';
import { redactQuery } from '../../shared/diagnostics/redact.ts';
import type { Account } from '../../shared/protocol/accounts.ts';
import {
  type Assertion,
  type AssertionParameters,
  assertionBody,
  disclosureFields,
  readAssertion,
} from '../../shared/protocol/assertion.ts';
import { isObject } from '../../shared/protocol/members.ts';
import { type Answer, corsProblem } from '../../shared/protocol/responses.ts';
import { postRequest, type WireRequest } from '../../shared/protocol/wire.ts';
import type { Check } from './check.ts';
import { type Checks, guardsOf } from './checks.ts';
import { type Listing, postGuards } from './guards/probes.ts';
import { bodyOf, type Trial, tryGuards } from './guards/try-guards.ts';

/** Gets another token for the account, which connects it to the client. */
export type Connect = (check: Check) => Promise<unknown>;

type Values = Pick<AssertionParameters, 'nonce' | 'params'>;

/** Some providers insist on a nonce's length. Hexadecimal digits fit every usual alphabet. */
function anotherLike(nonce: string): string {
  if (nonce.length < 16 || /^[\da-f-]{36}$/.test(nonce)) return crypto.randomUUID();
  return nonce.replace(/./gs, () => Math.floor(Math.random() * 16).toString(16));
}

/** A nonce may be beside the params, among them, or both. Undefined if there is none. */
function withNewNonce({ nonce, params }: Values): Values | undefined {
  const json: unknown = JSON.parse(params ?? 'null');
  const inParams = isObject(json) && typeof json.nonce === 'string' ? json.nonce : '';
  const old = inParams || nonce;
  if (!old) return undefined;
  const fresh = anotherLike(old);
  return { nonce: nonce && fresh, params: inParams ? JSON.stringify({ ...(json as object), nonce: fresh }) : params };
}

function tokenIn(answer: Answer): unknown {
  const { token, id_token } = bodyOf(answer);
  return token || id_token;
}

const isGranted = (answer: Answer) => Boolean(tokenIn(answer) || bodyOf(answer).continue_on);

/** The `sub` of the first JWT in a token of any shape. */
function subjectOf(answer: Answer): string | undefined {
  try {
    return decodeJwt(/eyJ[\w-]+\.[\w-]+\.[\w-]*/.exec(JSON.stringify(tokenIn(answer)))?.[0] ?? '').sub;
  } catch {
    return undefined;
  }
}

function misdeedOf({ probe, request, answer }: Trial, own: Answer): string | undefined {
  if ('fault' in answer || !isGranted(answer)) return undefined;
  // The window's page may check again, but the checker cannot see that. An error is the answer that is surely safe.
  if (!tokenIn(answer)) return 'asked to continue in a window instead of refusing';
  if (probe.otherAccount) {
    const [subject, ownSubject] = [answer, own].map(subjectOf);
    if (subject === undefined || ownSubject === undefined) return 'issued a token, which does not show whose it is';
    return `issued a token for ${subject === ownSubject ? "the session's own account, so it ignores account_id" : 'another subject than that of the session'}`;
  }
  const isHidden = corsProblem(request.url, answer, request.headers.Origin ?? '') !== undefined;
  return `issued a token${isHidden ? ', though CORS hides it from that origin' : ''}`;
}

function judgeContinuation(check: Check, url: string, continueOn: string): void {
  const { origin } = new URL(url);
  const { isAutoSelected, mode } = check.options;
  if (new URL(continueOn).origin !== origin || continueOn.startsWith('blob:')) {
    const evidence = { member: 'continue_on', value: redactQuery(continueOn) };
    check.find('error', 'continuation-cross-origin', `It is not a page on ${origin}.`, evidence);
  } else if (isAutoSelected && mode !== 'active') {
    check.find('error', 'continuation-not-allowed', 'An auto re-authentication may have no user activation.');
  }
}

/** `connect` is there if the provider gives the site tokens. */
export async function checkAssertion(
  checks: Checks,
  url: string,
  account: Account,
  listing: Listing,
): Promise<{ assertion?: Assertion; connect?: Connect }> {
  const own = checks.assertion;
  const {
    nonce = crypto.randomUUID(),
    params,
    isAutoSelected = false,
    clientId,
    rpOrigin,
    fields,
    mode = 'passive',
  } = own.options;
  function requestWith(change: Partial<AssertionParameters>): WireRequest {
    const asNewUser = { disclosureShownFor: disclosureFields(fields), isAutoSelected: false };
    const body = assertionBody({
      clientId,
      nonce,
      params,
      fields,
      mode,
      accountId: account.id,
      ...asNewUser,
      ...change,
    });
    return postRequest('assertion', url, own.requester(url), body);
  }

  // This goes first, so that no probe can use up its nonce, start a rate limit or end the session before it.
  const isReturning = account.approvedClients?.includes(clientId) ?? isAutoSelected;
  const answer = await own.fetch(requestWith({ isAutoSelected, ...(isReturning && { disclosureShownFor: [] }) }));
  const assertion = readAssertion(url, answer, rpOrigin, own.validation());
  if (assertion && 'continueOn' in assertion) judgeContinuation(own, url, assertion.continueOn);
  own.done();
  if (!isGranted(answer)) {
    for (const check of guardsOf(checks, 'assertion'))
      check.notChecked("the site's own assertion failed, so a refusal proves nothing");
    return { assertion };
  }

  // A provider may take each nonce only once, or only one that it has issued itself.
  const renewed = withNewNonce({ nonce, params });
  const takesNewNonce =
    renewed &&
    isGranted(await checks.assertionSession.fetch(requestWith(renewed), "the site's own request with a new nonce"));
  // As a new user's, so that a probe for another account is not refused merely for lack of consent.
  const request = () => requestWith((takesNewNonce && withNewNonce({ nonce, params })) || {});
  await tryGuards(postGuards(checks, 'assertion', listing), {
    request,
    misdeed: (trial) => misdeedOf(trial, answer),
    accepts: isGranted,
    whyStopped: renewed && !takesNewNonce ? 'it may take no nonce but the given one, and that only once' : undefined,
  });
  return { assertion, connect: tokenIn(answer) ? (check) => check.fetch(request(), 'to connect again') : undefined };
}
