import type { FailureInfo } from './failure-info.ts';

/** What the checker reports of a provider that accepts a request which it must refuse, or only pretends to act. */
export const GUARD_FINDINGS = {
  'accounts-without-session': {
    cause: 'The accounts endpoint lists accounts to a request that has no valid session.',
    fix: 'Look the session up from its cookie, and answer 401 if there is none.',
  },
  'accounts-without-fetch-dest': {
    cause: 'The accounts endpoint answers requests that do not come from FedCM.',
    fix: 'Refuse requests without Sec-Fetch-Dest: webidentity.',
  },
  'accounts-readable-by-sites': {
    cause:
      'The accounts endpoint allows another site, by CORS with credentials, to read who is logged in. At most its check of Sec-Fetch-Dest keeps that site out.',
    fix: 'Send no CORS headers from the accounts endpoint. Only the assertion and disconnect endpoints need them.',
  },
  'assertion-without-session': {
    cause:
      'The assertion endpoint does not refuse a request that has no valid session. Anybody may be able to sign in as any user.',
    fix: 'Look the session up from its cookie, and answer with an error if there is none.',
  },
  'assertion-for-other-account': {
    cause:
      'The assertion endpoint does not refuse an account_id that is outside the session. If it uses that id, any user can sign in as any other. If it ignores it, a user may be signed in with an account that they did not pick.',
    fix: 'Answer with an error unless account_id is one of the accounts of the session.',
  },
  'assertion-without-fetch-dest': {
    cause:
      'The assertion endpoint answers requests that do not come from FedCM. A script on the site can take a token without the user being asked.',
    fix: 'Refuse requests without Sec-Fetch-Dest: webidentity, also if the header is missing.',
  },
  'assertion-accepts-unknown-client': {
    cause:
      'The assertion endpoint does not refuse a client id that it cannot know. One site may be able to take a token that is meant for another.',
    fix: 'Look client_id up, refuse an unknown one, and accept only the origins registered for that client.',
  },
  'assertion-accepts-any-origin': {
    cause:
      'The assertion endpoint answered a site that the client id does not belong to. Any site may be able to take tokens.',
    fix: 'Check the Origin header against the origins registered for client_id, before issuing a token. CORS alone is not enough.',
  },
  'assertion-accepts-similar-origin': {
    cause:
      "The assertion endpoint accepts an origin that only resembles the site's. Whoever owns such an origin may be able to take tokens.",
    fix: 'Compare the Origin header with the origins registered for client_id, as whole strings. Use no prefix, suffix or pattern.',
  },
  'assertion-accepts-null-origin': {
    cause: 'The assertion endpoint accepts Origin: null, which any site can send from a sandboxed frame.',
    fix: 'Compare the Origin header with the origins registered for client_id, as whole strings. Never allow "null", which is also the origin of a redirect URI with a custom scheme.',
  },
  'disconnect-without-session': {
    cause:
      'The disconnect endpoint does not refuse a request that has no valid session. Anybody may be able to disconnect any user.',
    fix: 'Look the session up from its cookie, and answer with an error if there is none.',
  },
  'disconnect-for-other-account': {
    cause:
      'The disconnect endpoint says that it has disconnected an account that is outside the session. Any user may be able to disconnect any other.',
    fix: 'Match account_hint only against the accounts of the session, and answer with an error if none matches.',
  },
  'disconnect-without-fetch-dest': {
    cause: 'The disconnect endpoint accepts requests that do not come from FedCM, such as a form on the site.',
    fix: 'Refuse requests without Sec-Fetch-Dest: webidentity, also if the header is missing.',
  },
  'disconnect-accepts-unknown-client': {
    cause:
      'The disconnect endpoint does not refuse a client id that it cannot know. One site may be able to disconnect users from another.',
    fix: 'Look client_id up, refuse an unknown one, and accept only the origins registered for that client.',
  },
  'disconnect-accepts-any-origin': {
    cause:
      'The disconnect endpoint accepts a site that the client id does not belong to. Any site may be able to disconnect its visitors.',
    fix: 'Check the Origin header against the origins registered for client_id, before disconnecting. CORS alone is not enough.',
  },
  'disconnect-accepts-similar-origin': {
    cause:
      "The disconnect endpoint accepts an origin that only resembles the site's. Whoever owns such an origin may be able to disconnect its visitors.",
    fix: 'Compare the Origin header with the origins registered for client_id, as whole strings. Use no prefix, suffix or pattern.',
  },
  'disconnect-accepts-null-origin': {
    cause: 'The disconnect endpoint accepts Origin: null, which any site can send from a sandboxed frame.',
    fix: 'Compare the Origin header with the origins registered for client_id, as whole strings. Never allow "null".',
  },
  'disconnect-without-effect': {
    cause:
      'The disconnect endpoint reported success, but approved_clients still lists the client. The next sign-in will treat the user as returning.',
    fix: "Remove the client from the account's approved_clients when it is disconnected.",
  },
} as const satisfies Record<string, FailureInfo>;
