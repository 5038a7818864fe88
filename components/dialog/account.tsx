import { useState } from 'react';
import type { AccountView } from '../../lib/shared/messages/dialog.ts';
import { plain } from '../../lib/shared/messages/provider-text.ts';
import { useDialog } from './store.ts';

interface PictureProps {
  url?: string;
  label: string;
  className: string;
  /** Initials stand in for a picture whose data URL is longer. */
  maxLength?: number;
}

/** Shows bytes that the background fetched; the dialog itself loads nothing from the network. */
export function Picture({ url, label, className, maxLength = Infinity }: PictureProps) {
  const source = useDialog(({ pictures }) => (url ? pictures[url] : undefined));
  const [broken, setBroken] = useState<string>();
  if (source && source !== broken && source.length <= maxLength) {
    return <img className={className} src={source} alt="" draggable={false} onError={() => setBroken(source)} />;
  }
  const initials = label.match(/(?<=^|\s)\P{L}*?\p{L}/gu)?.map((start) => [...start].at(-1)) ?? [];
  const hue = [...label].reduce((sum, char) => (sum * 31 + char.charCodeAt(0)) % 360, 0);
  return (
    <span className={`${className} initials`} style={{ '--hue': hue } as object} aria-hidden="true">
      {initials.slice(0, 2).join('').toUpperCase() || '#'}
    </span>
  );
}

/** Shows each of name, username, email and tel, since the site may get any of them. */
export function Account({ account, note, maxPicture }: { account: AccountView; note?: string; maxPicture?: number }) {
  const { name, username, email, tel } = account;
  const [first = '', ...others] = new Set([name, username, email, tel].flatMap((text) => (text ? plain(text) : [])));
  return (
    <>
      <Picture className="avatar" url={account.picture} label={first} maxLength={maxPicture} />
      <span className="account-text">
        <span className="account-name">
          <bdi>{first}</bdi>
        </span>
        {others.map((text) => (
          <span key={text} className="muted">
            <bdi>{text}</bdi>
          </span>
        ))}
        {note && <span className="muted account-note">{note}</span>}
      </span>
    </>
  );
}
