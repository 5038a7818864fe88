import type { User } from './users.ts';

const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const page = (title: string, content: string) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${title} · Example ID</title>
<link rel="icon" href="/images/icon.png">
<link rel="stylesheet" href="/style.css">
<main><h1>${title}</h1>${content}</main>`;

export const homePage = (user: User | undefined, closesWindow: boolean) =>
  user
    ? page(
        'Welcome',
        `<p>You are logged in as ${escapeHtml(user.name)}.</p>
        <a href="/session/end">Log out</a>
        ${closesWindow ? '<script src="/logged-in.js"></script>' : ''}`,
      )
    : page('Welcome', '<p>You are logged out.</p><a href="/login">Log in</a>');

export const loginPage = (name: string, problem = '') =>
  page(
    'Log in',
    `<p role="alert">${escapeHtml(problem)}</p>
    <form method="post">
      <label>Name or email <input name="name" value="${escapeHtml(name)}" autocomplete="username" required></label>
      <label>Password <input name="password" type="password" autocomplete="current-password" required></label>
      <button>Log in</button>
    </form>`,
  );

export const consentPage = (clientName: string, scopes: string[]) =>
  page(
    'Allow access?',
    `<p>${escapeHtml(clientName)} asks for: ${escapeHtml(scopes.join(', ') || 'what you have allowed before')}.</p>
    <form method="post"><button name="allow" value="yes">Allow</button> <button>Refuse</button></form>`,
  );

/** `form` is oidc-provider's, with its token against forged requests. */
export const logoutPage = (form: string) =>
  page('Log out?', `${form}<button form="op.logoutForm" name="logout" value="yes">Log out</button>`);

export const messagePage = (message: string) =>
  page('That did not work', `<p>${escapeHtml(message)}</p><a href="/login">Log in</a>`);
