import { useState } from 'react';
import type { AccountView } from '../../lib/messages/dialog.ts';
import { useDialog } from './store.ts';

const MAX_LENGTH = 120;

/** Direction controls could make a provider's text read as something else. */
export const plain = (text: string) =>
  text
    .replace(/\s+/g, ' ')
    .replace(/[\p{Bidi_Control}\p{Cc}]/gu, '')
    .slice(0, MAX_LENGTH);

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

/** The first two of name, username, email and tel, as the draft suggests. */
export function Account({ account, note, maxPicture }: { account: AccountView; note?: string; maxPicture?: number }) {
  const [first = '', second] = [account.name, account.username, account.email, account.tel].flatMap((text) =>
    text ? plain(text) : [],
  );
  return (
    <>
      <Picture className="avatar" url={account.picture} label={first} maxLength={maxPicture} />
      <span className="account-text">
        <bdi className="account-name">{first}</bdi>
        {second && <bdi className="muted">{second}</bdi>}
        {note && <span className="muted account-note">{note}</span>}
      </span>
    </>
  );
}
