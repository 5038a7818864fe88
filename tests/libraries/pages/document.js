// What surrounds each library's markup.

/** Defines `signIn()`, which makes a passive call and notes how it ends. With `?early` it calls at once. */
export const CALL = `
  var query = new URLSearchParams(location.search), outcomes = [];
  function signIn() {
    const providers = [{ configURL: query.get('configURL'), clientId: 'client' }];
    navigator.credentials.get({ identity: { providers } }).catch(({ name }) => outcomes.push(name));
  }
  if (query.has('early')) signIn();`;

export const inDocument = (body, { head = '' } = {}) =>
  '<!doctype html><html lang="en"><head><link rel="icon" href="data:,"><link rel="stylesheet" href="/style.css">' +
  `${head}<script src="/watch.js"></script><script>${CALL}</script><script src="/app.js"></script></head><body>${body}</body></html>`;

/** `root` is `div` or `body`. */
export const inRoot = (root, markup) => inDocument(root === 'div' ? `<div id="root">${markup}</div>` : markup);

export const findRoot = (root) => (root === 'div' ? document.getElementById('root') : document.body);
