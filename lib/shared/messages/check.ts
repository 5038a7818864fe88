/** What the provider checker is asked, and what it reports. */
import * as v from 'valibot';
import type { Explanation } from './log.ts';

/** Placeholders for a client id and an RP origin that the user has left out. No provider knows them. */
export const MADE_UP = { clientId: 'fedcm-mediator-check', rpOrigin: 'https://rp.example' };

export const CheckRequestSchema = v.object({
  configUrl: v.string(),
  clientId: v.string(),
  rpOrigin: v.string(),
  /** Asks the provider for a real token, which is thrown away. */
  assertion: v.boolean(),
  /** Really disconnects the account from the client. */
  disconnect: v.optional(v.boolean()),
  /** A random one by default, and none if it is empty. */
  nonce: v.optional(v.string()),
  /** JSON text. */
  params: v.optional(v.string()),
  /** Sites reach it as a registered provider, through `configURL: "any"`. */
  registered: v.optional(v.boolean()),
  /** An id. The first account by default. */
  account: v.optional(v.string()),
  /** The id of a real account that is not in the session. A made-up one by default. */
  otherAccount: v.optional(v.string()),
  /** A GET that ends logged in, after any redirects. It may be a secret, so no report repeats it. */
  sessionUrl: v.optional(v.string()),
  /** The URL of the key set that verifies the token. */
  jwks: v.optional(v.string()),
  /** The next four are as a site passes them to `get()`. */
  loginHint: v.optional(v.string()),
  domainHint: v.optional(v.string()),
  mode: v.optional(v.picklist(['active', 'passive'])),
  fields: v.optional(v.array(v.string())),
  /** The browser chose the account, as in auto re-authentication. */
  isAutoSelected: v.optional(v.boolean()),
});

export type CheckRequest = v.InferOutput<typeof CheckRequestSchema>;

export interface CheckResult {
  name: string;
  /** An error always makes a check `failed`. So does a warning, if the check ran to its end. */
  status: 'passed' | 'failed' | 'not-checked';
  /** Why it was not checked, the codes that it failed with, or what a passed check of a guard has shown. */
  reason?: string;
}

export interface CheckReport {
  findings: ({ level: 'error' | 'warning'; check: string } & Explanation)[];
  /** Each request that was made, or the reason that a check made none. */
  steps: { name: string; result: string }[];
  checks: CheckResult[];
  summary: {
    passed: number;
    failed: number;
    notChecked: number;
    /** What may be concluded about signing in. */
    verdict: string;
  };
}
