import { readFile } from 'node:fs/promises';
import { finishSignIn, startSignIn } from './fedcm.ts';
import { homePage, signInPage } from './pages.ts';
import { checkPassword, createAccount } from './passwords.ts';
import { Refusal } from './refusal.ts';
import type { Session } from './session.ts';

export interface Reply {
  status?: number;
  headers: Record<string, string>;
  body?: string;
}

/** `field` reads the posted form. */
type Route = (session: Session, field: (name: string) => string) => Reply | Promise<Reply>;

const text = (type: string, body: string, status = 200): Reply => ({
  status,
  headers: { 'Content-Type': `${type}; charset=utf-8` },
  body,
});
export const json = (value: object, status?: number) => text('application/json', JSON.stringify(value), status);
const file = async (type: string, path: string) => text(type, await readFile(new URL(path, import.meta.url), 'utf8'));
const GO_HOME: Reply = { status: 303, headers: { Location: '/' } };

const passwordForm =
  (findUser: typeof checkPassword): Route =>
  async (session, field) => {
    try {
      session.signIn(await findUser(field('name'), field('password')));
      return GO_HOME;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return text('text/html', signInPage(error.message), error.status);
    }
  };

export const routes: Record<string, Route> = {
  'GET /': (session) => text('text/html', homePage(session.user)),
  'GET /sign-in': () => text('text/html', signInPage()),
  'GET /sign-in.js': () => file('text/javascript', '../browser/sign-in.js'),
  'GET /style.css': () => file('text/css', '../../public/style.css'),

  'POST /fedcm/start': (session, field) => json(startSignIn(session, field('provider'))),
  'POST /fedcm/finish': async (session, field) => {
    session.signIn(await finishSignIn(session, field('provider'), field('token')));
    return json({});
  },

  'POST /sign-in': passwordForm(checkPassword),
  'POST /sign-up': passwordForm(createAccount),
  'POST /sign-out': (session) => {
    session.signOut();
    return GO_HOME;
  },
};
