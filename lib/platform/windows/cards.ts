/** The words of the notice. They name only sites that the browser vouches for. */
import { browser } from 'wxt/browser';
import { i18n } from '#i18n';
import type { DialogView } from '../../messages/dialog.ts';
import { type Card, OPEN_PROMPT_COMMAND } from '../../messages/notice.ts';

const READING_MS = 4000;

/** Empty if the user or another extension has taken it away. */
export async function findShortcut(): Promise<string> {
  const commands = await browser.commands.getAll().catch(() => []);
  return commands.find(({ name }) => name === OPEN_PROMPT_COMMAND)?.shortcut ?? '';
}

function providerNames({ providers }: DialogView): string {
  const [first = '', second, ...more] = new Set(providers.map(({ site }) => site));
  if (!second) return first;
  return more.length > 0 ? i18n.t('notice.many', [first, more.length + 1]) : i18n.t('notice.two', [first, second]);
}

function card(kind: Card['kind'], title: string, { rpSite }: DialogView, shortcut = ''): Card {
  return {
    kind,
    title,
    detail: shortcut ? i18n.t('notice.withShortcut', [rpSite, shortcut]) : i18n.t('notice.onSite', [rpSite]),
    spoken: shortcut
      ? i18n.t('notice.spokenWithShortcut', [title, rpSite, shortcut])
      : i18n.t('notice.spoken', [title, rpSite]),
    closeLabel: i18n.t('dialog.close'),
  };
}

export const promptCard = (view: DialogView, shortcut: string) =>
  card(
    'prompt',
    i18n.t(`notice.${view.type === 'Error' ? 'error' : view.context}`, [providerNames(view)]),
    view,
    shortcut,
  );

export type Progress = 'signingIn' | 'signedIn' | 'notSignedIn';

export const reportCard = (view: DialogView, progress: Progress): Card => ({
  ...card('report', i18n.t(`notice.${progress}`, [providerNames(view)]), view),
  readingMs: progress === 'signingIn' ? undefined : READING_MS,
});
