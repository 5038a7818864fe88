/** The fallback: the shop's own accounts, which need neither FedCM nor JavaScript. */
import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { ExpiringMap } from './expiring-map.ts';
import { Refusal } from './refusal.ts';
import type { User } from './session.ts';

const MIN_PASSWORD_LENGTH = 15;
const MAX_ATTEMPTS = 10;
const COST = { N: 2 ** 14, r: 8, p: 5 };

const accounts = new Map<string, { salt: Buffer; hash: Buffer }>();
const attempts = new ExpiringMap<number>({ minutes: 15 });

const userOf = (name: string): User => ({ id: `password:${name}`, name });

const hashOf = (password: string, salt: Buffer) =>
  new Promise<Buffer>((resolve, reject) => {
    scrypt(password.normalize(), salt, 32, COST, (error, hash) => (error ? reject(error) : resolve(hash)));
  });

export async function createAccount(name: string, password: string): Promise<User> {
  if (!/^[\w.-]{1,40}$/.test(name))
    throw new Refusal(400, 'A user name has up to 40 letters from A to Z, digits, dots, hyphens or underscores.');
  if (password.length < MIN_PASSWORD_LENGTH)
    throw new Refusal(400, `A password needs at least ${MIN_PASSWORD_LENGTH} characters.`);
  const salt = randomBytes(16);
  const hash = await hashOf(password, salt);
  // Checked only now, since another request may have taken the name during the hashing.
  if (accounts.has(name)) throw new Refusal(409, 'That user name is taken.');
  accounts.set(name, { salt, hash });
  return userOf(name);
}

export async function checkPassword(name: string, password: string): Promise<User> {
  const attempt = (attempts.get(name) ?? 0) + 1;
  if (attempt > MAX_ATTEMPTS) throw new Refusal(429, 'There were too many attempts. Please try again later.');
  attempts.set(name, attempt);
  const account = accounts.get(name);
  if (!account || !timingSafeEqual(account.hash, await hashOf(password, account.salt)))
    throw new Refusal(401, 'The user name or the password is wrong.');
  attempts.delete(name);
  return userOf(name);
}
