import { readdirSync, readFileSync } from 'node:fs';
import { extensionPath } from 'fedcm-mediator/automation';
import { wordCard } from '../../lib/platform/screen/cards.ts';

const FOLDER = `${extensionPath('chromium')}/_locales`;

export const LOCALES = readdirSync(FOLDER);

export const LONG_NAMES = ['accounts', 'second', 'third', 'shop'].map(
  (name) => `the-international-association-of-very-long-${name}.example`,
);

/** The card that the background would send. `action` is a call's context, `error`, or the progress of a report. */
export function cardIn(locale, { action = 'signin', sites, rpSite, shortcut = 'Alt+Shift+L' }) {
  const messages = JSON.parse(readFileSync(`${FOLDER}/${locale}/messages.json`, 'utf8'));
  const t = (key, values) => messages[key.replace('.', '_')].message.replace(/\$(\d)/g, (_, n) => values[n - 1]);
  const view = { context: action, rpSite, providers: sites.map((site) => ({ site })) };
  const isReport = /^(signingIn|signedIn|notSignedIn)$/.test(action);
  return wordCard(t, isReport ? { kind: 'report', view, progress: action } : { kind: 'prompt', view, shortcut });
}
