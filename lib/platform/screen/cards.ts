/** The words of the notice. They go to the page's process, so they name sites, and never an account or a brand. */
import type { i18n } from '#i18n';
import type { DialogView } from '../../shared/messages/dialog.ts';
import { type Card, NAME_MARK } from '../../shared/messages/notice.ts';
import { pluralForm } from '../../shared/messages/plural-form.ts';
import type { CardContent } from '../ui/index.ts';

export type Translate = typeof i18n.t;

const READING_MS = 4000;

const asName = (site: string) => NAME_MARK + site + NAME_MARK;

const andOthers = (t: Translate, first: string, count: number) =>
  pluralForm(t('notice.many', [first, count.toLocaleString(t('language.tag'))]), count, t('language.tag'));

function providerNames(t: Translate, { providers }: DialogView): string {
  const [first = '', second, ...more] = new Set(providers.map(({ site }) => asName(site)));
  if (!second) return first;
  return more.length > 0 ? andOthers(t, first, more.length + 1) : t('notice.two', [first, second]);
}

function card(t: Translate, kind: Card['kind'], title: string, { rpSite }: DialogView, shortcut = ''): Card {
  const site = asName(rpSite);
  const spoken = shortcut ? t('notice.spokenWithShortcut', [title, site, shortcut]) : t('notice.spoken', [title, site]);
  return {
    kind,
    title,
    detail: shortcut ? t('notice.withShortcut', [site, shortcut]) : t('notice.onSite', [site]),
    spoken: spoken.replaceAll(NAME_MARK, ''),
    closeLabel: t('dialog.close'),
  };
}

export function wordCard(t: Translate, content: CardContent): Card {
  const { view } = content;
  const names = providerNames(t, view);
  if (content.kind === 'prompt') {
    const title = t(`notice.${view.type === 'Error' ? 'error' : view.context}`, [names]);
    return card(t, 'prompt', title, view, content.shortcut);
  }
  return {
    ...card(t, 'report', t(`notice.${content.progress}`, [names]), view),
    readingMs: content.progress === 'signingIn' ? undefined : READING_MS,
  };
}
