/** What crosses between a page, its bridge and the background. */
import * as v from 'valibot';

/** The length is checked before any item. `max` is well above what the page script sends. */
const shortArray = <Item extends v.GenericSchema>(item: Item, max: number) =>
  v.pipe(
    v.custom<unknown>((list) => Array.isArray(list) && list.length <= max),
    v.array(item),
  );

const config = { configURL: v.string(), clientId: v.string() };

const ProviderSchema = v.object({
  ...config,
  nonce: v.optional(v.string()),
  loginHint: v.optional(v.string()),
  domainHint: v.optional(v.string()),
  fields: v.optional(v.array(v.string())),
  /** JSON text. */
  params: v.optional(v.string()),
  /** With `configURL: "any"`, asks only for the registered providers whose config lists this type. */
  type: v.optional(v.string()),
});

/** A mistake that the page script noticed. A forged one can only fail the page's own call. */
const NoteSchema = v.object({
  code: v.picklist([
    'invalid-options',
    'provider-incomplete',
    'unsupported-options',
    'mode-earlier-name',
    'combined-types',
    'identity-ignored',
    'earlier-name',
  ]),
  detail: v.string(),
});

/** The member names of each dictionary that the page passed, so that misspelled or misplaced ones can be explained. */
const LayoutSchema = shortArray(
  v.object({
    level: v.picklist(['options', 'identity', 'provider']),
    names: shortArray(v.pipe(v.string(), v.maxLength(200)), 200),
  }),
  20,
);

const GetSchema = v.object({
  method: v.literal('get'),
  providers: v.pipe(shortArray(ProviderSchema, 100), v.nonEmpty()),
  context: v.picklist(['signin', 'signup', 'use', 'continue']),
  mode: v.picklist(['active', 'passive']),
  mediation: v.picklist(['silent', 'optional', 'required']),
  notes: v.pipe(v.array(NoteSchema), v.maxLength(4)),
  layout: v.optional(LayoutSchema),
});

const CallSchema = v.variant('method', [
  GetSchema,
  v.object({ method: v.literal('disconnect'), ...config, accountHint: v.string() }),
  v.object({ method: v.literal('getUserInfo'), ...config }),
  v.object({ method: v.literal('setStatus'), status: v.picklist(['logged-in', 'logged-out']) }),
  v.object({ method: v.literal('preventSilentAccess') }),
  v.object({ method: v.literal('close') }),
  v.object({ method: v.literal('register'), configURL: v.string() }),
  v.object({ method: v.literal('unregister'), configURL: v.string() }),
  v.object({ method: v.literal('resolve'), token: v.string(), accountId: v.optional(v.string()) }),
  v.object({
    method: v.literal('refused'),
    api: v.picklist(['get', 'disconnect', 'getUserInfo', 'setStatus', 'resolve', 'store', 'register', 'unregister']),
    note: NoteSchema,
    layout: v.optional(LayoutSchema),
  }),
]);

/** Read by the bridge, out of the page's reach. */
const DocumentFactsSchema = v.object({
  origin: v.string(),
  /** The URL that the document was loaded from, whatever `pushState` did since. */
  url: v.string(),
  /** Tells this document from earlier and later ones in the same frame. */
  timeOrigin: v.optional(v.number()),
  /** When its navigation began, by `Date.now()`. In Firefox `timeOrigin` falls behind that while the machine sleeps. */
  navigatedAt: v.optional(v.number()),
  /** Whether a service worker controls it, and so may have fetched it. */
  hasWorker: v.optional(v.boolean()),
  isLoaded: v.optional(v.boolean()),
  /** When these facts were read, by `Date.now()`. */
  readAt: v.optional(v.number()),
  /** Parent first. It is used only if the frame is gone before the background has looked at it. */
  ancestorOrigins: v.optional(v.array(v.string())),
  activation: v.boolean(),
  webdriver: v.optional(v.boolean()),
  metaCsp: v.array(v.string()),
  /** The browser's own verdict on the permissions policy, where it has one. */
  featureAllowed: v.optional(v.boolean()),
});

export const BridgeToBackgroundSchema = v.union([
  v.object({ id: v.number(), abort: v.literal(true) }),
  v.object({
    id: v.number(),
    call: v.unknown(),
    document: DocumentFactsSchema,
    /** The call was made while a real click or key press was being dispatched. */
    isInPress: v.optional(v.boolean()),
    restedAt: v.optional(v.number()),
  }),
]);

export function parseCall(call: unknown): Call | undefined {
  // Without `abortEarly`, each of a million bad items would get an error message of its own.
  const result = v.safeParse(CallSchema, call, { abortEarly: true });
  return result.success ? result.output : undefined;
}

export type Note = v.InferOutput<typeof NoteSchema>;
export type Layout = v.InferOutput<typeof LayoutSchema>;
export type ProviderOptions = v.InferOutput<typeof ProviderSchema>;
export type Call = v.InferOutput<typeof CallSchema>;
export type CallOf<Method extends Call['method']> = Extract<Call, { method: Method }>;
export type DocumentFacts = v.InferOutput<typeof DocumentFactsSchema>;
export type BridgeToBackground = v.InferOutput<typeof BridgeToBackgroundSchema>;
export type CallMessage = Exclude<BridgeToBackground, { abort: true }>;

export type PageErrorName =
  | 'TypeError'
  | 'AbortError'
  | 'NetworkError'
  | 'NotAllowedError'
  | 'NotSupportedError'
  | 'InvalidStateError'
  | 'IdentityCredentialError';

export interface PageError {
  name: PageErrorName;
  /** Absent for the call's own generic message. */
  message?: string;
  error?: string;
  url?: string;
}

export interface CredentialData {
  /** JSON text. */
  token: string;
  isAutoSelected: boolean;
  configURL: string;
}

export interface UserInfo {
  email: string;
  givenName: string;
  name: string;
  picture: string;
}

export type Outcome = { value: CredentialData | UserInfo[] | null } | { error: PageError };
export type PageToBridge = { id: number; call: Call } | { id: number; abort: true };
export type BridgeToPage = { id: number; outcome: Outcome };
/** The call is to be made again when its document is in sight. See `mediator/resting.ts`. */
export type Postponement = { id: number; restedAt: number };
export type BackgroundToBridge =
  BridgeToPage | Postponement | { print: string; level: 'error' | 'warn' } | { isAwake: true };
