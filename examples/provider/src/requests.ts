import { hash, timingSafeEqual } from 'node:crypto';
import express, { type Request } from 'express';
import type Provider from 'oidc-provider';

/** Goes on single routes, because oidc-provider reads the bodies of its own. */
export const readForm = express.urlencoded({ extended: false, limit: '16kb' });

/** A value that is missing, repeated or no string counts as empty. */
export const textOf = (value: unknown) => (typeof value === 'string' ? value : '');

export const field = (req: Request, name: string) => textOf(req.body?.[name]);

/** Its time does not tell how much of a guess was right. */
export const isSecret = (guess: unknown, secret: string) =>
  timingSafeEqual(hash('sha256', textOf(guess), 'buffer'), hash('sha256', secret, 'buffer'));

/** oidc-provider's own session. It has no `accountId` unless somebody is logged in. */
export const sessionOf = (provider: Provider, req: Request, res: express.Response) =>
  provider.Session.get(provider.createContext(req, res));
