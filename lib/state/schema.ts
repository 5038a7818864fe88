import * as v from 'valibot';
import { OriginSchema } from '../settings/settings.ts';

const time = v.pipe(v.number(), v.minValue(0), v.maxValue(8.64e15));

/** `default`, `private`, or a Firefox container's cookie store id. */
export const ProfileSchema = v.pipe(v.string(), v.regex(/^(default|private|firefox-container-\d+)$/));

export const LoginSchema = v.object({
  origin: OriginSchema,
  status: v.picklist(['logged-in', 'logged-out']),
  source: v.picklist(['header', 'script', 'accounts-fetch', 'user']),
  at: time,
  /**
   * How the provider has itself set this or an earlier status, if it ever has. `subresource` means only by `Set-Login`
   * on a fetch or an image, which Chromium ignores.
   */
  announcedBy: v.optional(v.picklist(['page', 'subresource'])),
});

export const ConnectionSchema = v.object({
  rp: OriginSchema,
  idp: OriginSchema,
  accountId: v.pipe(v.string(), v.nonEmpty()),
  lastUsed: time,
  /** When the provider refused this account a token, if it has since the last sign-in. */
  refusedAt: v.optional(time),
});

/**
 * Storage also has the accounts URL of the provider's last valid config. Cookies are sent there unchecked, so it can
 * come from no file and no command.
 */
export const StoredConnectionSchema = v.object({
  ...ConnectionSchema.entries,
  accountsUrl: v.fallback(v.optional(v.string()), undefined),
});

/** What is kept for one origin. All but `silentAccess` is about the origin as the top-level page. */
export const SiteSchema = v.object({
  origin: OriginSchema,
  connections: v.array(ConnectionSchema),
  dismissals: v.pipe(v.number(), v.integer(), v.minValue(0)),
  promptCooldownUntil: time,
  autoReauthnCooldownUntil: time,
  /** The opposite of the "prevent silent access" flag: off until an explicit sign-in. */
  silentAccess: v.boolean(),
});

/** Kept small, because a call with `configURL: "any"` may fetch the config of every registered provider. */
export const MAX_REGISTRATIONS = 20;

export const RegistrationSchema = v.object({
  configUrl: v.pipe(
    v.string(),
    v.maxLength(2000),
    v.check(
      (text) => /^https?:/.test(text) && URL.parse(text)?.href === text,
      'Expected a URL such as https://idp.example/fedcm.json',
    ),
  ),
  at: time,
});

export const ProfileStateSchema = v.object({
  profile: ProfileSchema,
  logins: v.array(LoginSchema),
  sites: v.array(SiteSchema),
  /** Absent if there are none. */
  registrations: v.optional(v.array(RegistrationSchema)),
});

export type Login = v.InferOutput<typeof LoginSchema>;
export type Connection = v.InferOutput<typeof StoredConnectionSchema>;
export type Registration = v.InferOutput<typeof RegistrationSchema>;
export type Site = Omit<v.InferOutput<typeof SiteSchema>, 'connections'> & { connections: Connection[] };
export type ProfileState = v.InferOutput<typeof ProfileStateSchema>;
