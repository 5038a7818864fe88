import { useEffect, useState } from 'react';
import { browser } from 'wxt/browser';
import { optional } from '../../lib/shared/async/optional.ts';

interface Props {
  profiles: string[];
  value?: string;
  onChange(profile: string): void;
}

/** A container that this browser does not have, such as an imported or a deleted one, goes by its id. */
export function ProfilePicker({ profiles, value, onChange }: Props) {
  const [names, setNames] = useState(new Map<string, string>());
  useEffect(() => {
    const load = () =>
      void optional(async () => {
        const containers = await browser.contextualIdentities.query({});
        setNames(new Map(containers.map(({ cookieStoreId, name }) => [cookieStoreId, name])));
      });
    load();
    // Containers are renamed in another tab.
    addEventListener('focus', load);
    return () => removeEventListener('focus', load);
  }, []);
  return (
    <select name="profile" aria-label="Container" value={value} onChange={({ target }) => onChange(target.value)}>
      {profiles.map((profile) => (
        <option key={profile} value={profile}>
          {profile === 'default' ? 'No container' : (names.get(profile) ?? profile)}
        </option>
      ))}
    </select>
  );
}
