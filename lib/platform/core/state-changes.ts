import type { StorageArea } from '../../state/records.ts';

/** Tells of each write to the state. The browser's own event leaves out that of Chromium's incognito windows. */
export function createStateChanges() {
  const changes = new EventTarget();
  const tell = () => void changes.dispatchEvent(new Event('change'));
  return {
    noticing: (area: StorageArea): StorageArea => ({
      get: (keys) => area.get(keys),
      set: (items) => area.set(items).finally(tell),
      remove: (keys) => area.remove(keys).finally(tell),
    }),
    follow: (listener: () => void, signal: AbortSignal) => changes.addEventListener('change', listener, { signal }),
  };
}
