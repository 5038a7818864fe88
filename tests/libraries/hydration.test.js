// Pages that a server has rendered, and that a framework takes over while the notice's box is in them.
import { expect } from 'vitest';
import { forBrowser, forServer } from './bundle.js';
import { isUndisturbed } from './compare.js';

const REACT = { client: 'react/client.jsx', server: 'react/server.jsx', roots: ['document', 'body', 'div'] };
const FRAMEWORKS = {
  'React 18': { ...REACT, react: 18, quickRoot: 'document', divIn: 'chromium' },
  'React 19': { ...REACT, divIn: 'firefox' },
  Vue: { client: 'vue/client.js', server: 'vue/server.js', roots: ['body', 'div'], divIn: 'chromium' },
  Svelte: { client: 'svelte/client.js', server: 'svelte/server.js', roots: ['body', 'div'], divIn: 'firefox' },
};

async function hydrateAndUse(visit, root) {
  await visit.loadAndCall();
  // React 19 waits a moment before it shows what was streamed.
  await visit.until('document.getElementById("comments").checkVisibility()');
  await visit.click('#field');
  await visit.look('served');
  await visit.page.evaluate(`app.hydrate('${root}')`);
  await visit.until('window.isHydrated');
  await visit.look('hydrated');
  await visit.click('#add');
  await visit.look('updated');
  await visit.click('#leave');
  await visit.look('rendered anew');
  await visit.clickCard();
  await visit.look('card clicked');
  await visit.call();
  await visit.closeCard();
  await visit.look('card closed');
}

function check(looks) {
  const kept = { isFromServer: true };
  expect(looks).toMatchObject({
    hydrated: { focus: 'field', elements: { body: kept, field: kept, comments: kept } },
    updated: { text: expect.stringContaining('Count: 1'), events: expect.arrayContaining(['click add']) },
    'rendered anew': { elements: { header: kept, footer: { isFromServer: false } } },
  });
}

for (const [name, { client, server, roots, quickRoot, divIn, ...options }] of Object.entries(FRAMEWORKS))
  for (const root of roots)
    isUndisturbed(`${name} hydrates and updates the ${root}`, {
      makePage: async () => ({
        markup: await (await forServer(server, options)).render(root),
        script: await forBrowser(client, options),
      }),
      steps: (visit) => hydrateAndUse(visit, root),
      check,
      warnings: options.react === 18 && root === 'body' ? ['document.body is discouraged'] : [],
      isQuick: root === quickRoot,
      // The box is outside such a root, so there is least to go wrong.
      onlyIn: root === 'div' ? divIn : undefined,
    });
