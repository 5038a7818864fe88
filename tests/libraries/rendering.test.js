// A page that is rendered in the browser alone, into a <body> that holds the notice's box already.
import { expect } from 'vitest';
import { forBrowser } from './bundle.js';
import { isUndisturbed } from './compare.js';
import { inDocument } from './pages/document.js';

isUndisturbed('Preact renders into the body', {
  makePage: async () => ({ markup: inDocument(''), script: await forBrowser('preact/client.js') }),
  async steps(visit) {
    await visit.loadAndCall();
    await visit.page.evaluate('app.start()');
    await visit.look('rendered');
    await visit.closeCard();
    await visit.look('card closed');
  },
  check: ({ rendered }) => expect(rendered.text).toMatch(/^article.*div.*span$/s),
});
