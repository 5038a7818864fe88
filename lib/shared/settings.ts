import * as v from 'valibot';
import { isPotentiallyTrustworthy } from './protocol/urls.ts';

export const OriginSchema = v.pipe(
  v.string(),
  v.check(
    (text) => /^https?:/.test(text) && URL.canParse(text) && new URL(text).origin === text,
    'Expected an origin such as https://example.com',
  ),
);

const urlCheck = (isValid: (url: URL) => boolean, message: string) =>
  v.check((text: string) => URL.canParse(text) && isValid(new URL(text)), message);

export const ConfigUrlSchema = v.pipe(
  v.string(),
  urlCheck(
    ({ protocol }) => /^https?:$/.test(protocol),
    'Expected a config URL such as http://localhost:4000/fedcm/config.json',
  ),
  urlCheck(isPotentiallyTrustworthy, 'Expected https, or http on localhost or a loopback address'),
  urlCheck(({ username, password }) => !username && !password, 'Expected a URL without a user name or password'),
);

export const OverriddenOriginSchema = v.pipe(
  OriginSchema,
  // Chromium's URL parser escapes the star.
  v.check((text) => !/\*|%2A/.test(text), 'Expected one origin in full, without a wildcard'),
);

// `v.record` alone takes a list too, and passes over keys such as `__proto__` without a word.
const ProviderOverridesSchema = v.pipe(
  v.custom<Record<string, string>>(() => true),
  v.check(
    (value) => Object.prototype.toString.call(value) === '[object Object]',
    'Expected an object that maps origins to config URLs',
  ),
  v.check(
    (value) => !['__proto__', 'constructor', 'prototype'].some((key) => Object.hasOwn(Object(value), key)),
    'Expected only origins such as https://example.com as its keys',
  ),
  v.record(OverriddenOriginSchema, ConfigUrlSchema),
);

export const SettingsSchema = v.object({
  mediate: v.picklist(['always', 'fallback']),
  passivePrompts: v.picklist(['auto', 'notice', 'window', 'badge', 'never']),
  autoReauthn: v.boolean(),
  disabledOrigins: v.array(OriginSchema),
  asChrome: v.array(OriginSchema),
  localNetwork: v.array(OriginSchema),
  rejectionDelay: v.boolean(),
  cooldowns: v.boolean(),
  strict: v.boolean(),
  earlierDrafts: v.boolean(),
  proposals: v.boolean(),
  skipWellKnown: v.array(OriginSchema),
  providerOverrides: ProviderOverridesSchema,
  revealSecrets: v.boolean(),
});

export type Settings = v.InferOutput<typeof SettingsSchema>;

export const DEFAULT_SETTINGS: Settings = {
  mediate: 'always',
  passivePrompts: 'auto',
  autoReauthn: true,
  disabledOrigins: [],
  asChrome: [],
  localNetwork: [],
  rejectionDelay: true,
  cooldowns: true,
  strict: false,
  earlierDrafts: false,
  proposals: false,
  skipWellKnown: [],
  providerOverrides: {},
  revealSecrets: false,
};

/** Makes a value for each setting that is a list of origins. */
export const eachOriginList = <Value>(make: (name: string) => Value): Record<string, Value> =>
  Object.fromEntries(
    Object.entries(DEFAULT_SETTINGS).flatMap(([name, value]) => (Array.isArray(value) ? [[name, make(name)]] : [])),
  );

/**
 * A per-site setting covers a scheme and host, because Firefox's match patterns for content scripts cannot have a port:
 * https://bugzilla.mozilla.org/show_bug.cgi?id=1362809
 */
export const withoutPort = (origin: string) => origin.replace(/:\d+$/, '');

export const listsSite = (origins: string[], origin: string) => origins.map(withoutPort).includes(withoutPort(origin));

export const isTurnedOff = (settings: Settings, origin: string) => listsSite(settings.disabledOrigins, origin);

export const isRelaxed = (settings: Settings) =>
  !settings.rejectionDelay ||
  !settings.cooldowns ||
  settings.earlierDrafts ||
  settings.revealSecrets ||
  settings.skipWellKnown.length > 0 ||
  Object.keys(settings.providerOverrides).length > 0;
