// Libraries that save a copy of the body when a link is followed, and put that back when the user goes back.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { isUndisturbed } from './compare.js';
import { inDocument } from './pages/document.js';

const LIBRARIES = {
  Turbo: '@hotwired/turbo/dist/turbo.es2017-umd.js',
  htmx: 'htmx.org/dist/htmx.js',
};

/** Each library adds a style sheet of its own, which the policy lets in by its nonce. */
const HEADERS = { 'Content-Security-Policy': "style-src 'self' 'nonce-own'" };
const NONCES = `<meta name="csp-nonce" content="own"><meta name="htmx-config" content='{"inlineStyleNonce":"own"}'>`;

const page = (id) =>
  inDocument(`<h1 id="${id}">${id}</h1><a id="link" href="/next" hx-boost="true">Next</a>`, { head: NONCES });

const BOXES = "document.querySelectorAll('fedcmnotice').length";

async function followLink(visit) {
  await visit.click('#link');
  await visit.until("document.querySelector('html:not([aria-busy]) #next') !== null");
}

async function goBack(visit, label) {
  await visit.page.evaluate('history.back()');
  await visit.until("document.querySelector('html:not([aria-busy]) #start') !== null");
  await visit.look(label);
}

async function steps(visit) {
  await visit.loadAndCall();
  for (const label of ['back once', 'back twice']) {
    await followLink(visit);
    await goBack(visit, label);
    await visit.waitForCall();
    await visit.until(`${BOXES} <= 1`);
  }
  await followLink(visit);
  await visit.closeCard();
  await goBack(visit, 'back after the call');
  await visit.call();
  await visit.until(`${BOXES} <= 1`);
  // htmx keeps its copies in session storage, so one can come back in a document that has made no call.
  await followLink(visit);
  await visit.page.reload();
  await goBack(visit, 'back after a reload');
}

for (const [name, file] of Object.entries(LIBRARIES))
  isUndisturbed(`${name} puts back its copy of the body`, {
    makePage: async () => ({
      markup: page('start'),
      otherPages: { '/next': page('next') },
      headers: HEADERS,
      script: readFileSync(`node_modules/${file}`, 'utf8'),
    }),
    steps,
    check: (looks) => expect(looks['back twice'].elements.start).toMatchObject({ isFromServer: false }),
  });
