import { providers } from './config.ts';
import type { User } from './session.ts';

const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const layout = (title: string, account: string, content: string, problem = '') => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${title} · Example shop</title>
<link rel="stylesheet" href="/style.css">
<script type="module" src="/sign-in.js"></script>
<header><a href="/">Example shop</a>${account}</header>
<main>
  <h1>${title}</h1>
  <p id="problem" role="alert">${escapeHtml(problem)}</p>
  ${content}
</main>`;

export function homePage(user: User | undefined): string {
  const account = user
    ? `<form id="sign-out" method="post" action="/sign-out">
        <span>Signed in as ${escapeHtml(user.name)}</span> <button>Sign out</button>
      </form>`
    : '<a href="/sign-in" data-prompt="example">Sign in</a>';
  return layout('Teas', account, '<ul><li>Assam, 100 g<li>Sencha, 80 g<li>Rooibos, 120 g</ul>');
}

export function signInPage(problem?: string): string {
  const buttons = [...providers].map(([id, { name }]) => `<button data-provider="${id}">Sign in with ${name}</button>`);
  const content = `<section id="providers" hidden>${buttons.join('')}<p>Or use a password:</p></section>
  <form method="post" action="/sign-in">
    <label>User name <input name="name" autocomplete="username" required></label>
    <label>Password <input name="password" type="password" autocomplete="current-password" required></label>
    <button>Sign in</button>
    <button formaction="/sign-up">Create an account</button>
  </form>`;
  return layout('Sign in', '', content, problem);
}
