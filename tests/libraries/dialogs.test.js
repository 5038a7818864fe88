// Modal dialogs that a library builds from plain elements. Each has its own way to shut off the rest of the page.
import { readFileSync } from 'node:fs';
import { forBrowser } from './bundle.js';
import { isUndisturbed } from './compare.js';
import { CALLED_FIRST, OPENED_FIRST } from './dialog-steps.js';
import { inDocument } from './pages/document.js';

const LIBRARIES = {
  Radix: { file: 'radix.jsx', isQuick: true },
  Bootstrap: { file: 'bootstrap.js', styleSheet: 'node_modules/bootstrap/dist/css/bootstrap.css' },
  'focus-trap': { file: 'focus-trap.js' },
};

for (const [name, { file, styleSheet, isQuick }] of Object.entries(LIBRARIES)) {
  const makePage = async () => ({
    markup: inDocument('<script>app.start()</script>'),
    script: await forBrowser(`dialogs/${file}`),
    style: styleSheet && readFileSync(styleSheet, 'utf8'),
  });
  isUndisturbed(`a ${name} dialog that was open before the call`, { makePage, ...OPENED_FIRST, isQuick });
  isUndisturbed(`a ${name} dialog that opens and closes during the call`, { makePage, ...CALLED_FIRST });
}
