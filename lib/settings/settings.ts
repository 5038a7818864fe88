import * as v from 'valibot';

export const OriginSchema = v.pipe(
  v.string(),
  v.check(
    (text) => /^https?:/.test(text) && URL.canParse(text) && new URL(text).origin === text,
    'Expected an origin such as https://example.com',
  ),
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
  revealSecrets: false,
};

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
  settings.skipWellKnown.length > 0;
