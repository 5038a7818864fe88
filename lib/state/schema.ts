import * as v from 'valibot';
import { OriginSchema } from '../shared/settings.ts';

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

/** Storage also has whether the provider has had cookies since. If it has, the status goes with them. */
export const StoredLoginSchema = v.object({ ...LoginSchema.entries, hadCookies: v.optional(v.boolean()) });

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

export const MarkerSchema = v.object({
  host: v.string(),
  path: v.string(),
  plantedAt: v.number(),
  expiresAt: v.optional(v.number()),
  /** The host of its cookie, if that is another. */
  sharedHost: v.optional(v.string()),
  /** The run of the browser in which it was set, until it has surely reached the disk. */
  unsavedIn: v.optional(v.string()),
  /** Set under a test script, for state that no cookie shows. It lapses at renewal. */
  forScript: v.optional(v.boolean()),
});

export const ProfileStateSchema = v.object({
  profile: ProfileSchema,
  logins: v.array(LoginSchema),
  sites: v.array(SiteSchema),
  /** Absent if there are none. */
  registrations: v.optional(v.array(RegistrationSchema)),
});

export type Login = v.InferOutput<typeof StoredLoginSchema>;
export type Marker = v.InferOutput<typeof MarkerSchema>;
export type Connection = v.InferOutput<typeof StoredConnectionSchema>;
export type Registration = v.InferOutput<typeof RegistrationSchema>;
export type Site = Omit<v.InferOutput<typeof SiteSchema>, 'connections'> & { connections: Connection[] };
export type ProfileState = v.InferOutput<typeof ProfileStateSchema>;
