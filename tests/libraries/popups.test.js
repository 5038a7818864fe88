// A popup that is not modal, and that a press anywhere else closes.
import { expect } from 'vitest';
import { forBrowser } from './bundle.js';
import { isUndisturbed } from './compare.js';
import { clickOutside } from './dialog-steps.js';
import { inDocument } from './pages/document.js';

isUndisturbed('a VueUse popup that was open before the call', {
  makePage: async () => ({
    markup: inDocument('<script>app.start()</script>'),
    script: await forBrowser('vue/popup.js'),
  }),
  async steps(visit) {
    await visit.load();
    await visit.call();
    await visit.closeCard();
    await visit.look('card closed');
    await visit.call();
    await clickOutside(visit);
  },
  check: (looks) =>
    expect(looks).toMatchObject({
      'card closed': { hasDialog: true, focus: 'first' },
      'clicked outside': { hasDialog: false },
    }),
});
