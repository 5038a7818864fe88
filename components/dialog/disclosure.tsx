import { Fragment, type ReactNode } from 'react';
import { i18n } from '#i18n';
import type { ProviderView } from '../../lib/shared/messages/dialog.ts';
import { fillMessage } from './fill-message.tsx';
import { guarded } from './input-guard.ts';
import { openLink } from './store.ts';

const list = new Intl.ListFormat(i18n.t('language.tag'));

export function Disclosure({ provider, rpSite, armed }: { provider: ProviderView; rpSite: string; armed: boolean }) {
  if (provider.disclosure.length === 0) return null;
  const fields = list.format(provider.disclosure.map((field) => i18n.t(`field.${field}`)));
  const links = new Map<string, ReactNode>();
  for (const [label, url] of [
    [i18n.t('dialog.privacyPolicy'), provider.privacyPolicyUrl],
    [i18n.t('dialog.termsOfService'), provider.termsOfServiceUrl],
  ] as const) {
    // The background opens the link, so that in Firefox it lands in the same container as the RP's tab.
    if (url)
      links.set(
        label,
        <a href={url} rel="noreferrer" {...guarded(armed, () => openLink(url))}>
          {label}
        </a>,
      );
  }
  const linkList = list
    .formatToParts(links.keys())
    .map(({ value }) => <Fragment key={value}>{links.get(value) ?? value}</Fragment>);
  return (
    <p className="disclosure muted">
      {i18n.t('dialog.disclosure', [provider.site, fields, rpSite])}{' '}
      {links.size > 0 && fillMessage(([text = '']) => i18n.t('dialog.policies', [text]), [linkList])}
    </p>
  );
}
