import { NO_MARKERS } from '../../lib/platform/cookies/index.ts';
import { Profile } from '../../lib/state/profile.ts';

export const response = (body, { status = 200, type = 'application/json', headers = [] } = {}) => ({
  status,
  headers: [['content-type', type], ...headers],
  body:
    body instanceof Uint8Array
      ? body
      : new TextEncoder().encode(typeof body === 'string' ? body : JSON.stringify(body)),
});

/** Validation that carries on, as the checker's does. */
export function collecting(options) {
  const [failures, warnings] = [[], []];
  const problems = {
    fail: (code, detail) => failures.push({ code, detail }),
    warn: (code, detail) => warnings.push({ code, detail }),
  };
  return { failures, warnings, problems, strict: false, earlierDrafts: false, ...options };
}

/** A storage area that keeps its items in `data`. `pause` is awaited before each read and write. */
export function memoryArea(data = {}, pause = async () => {}) {
  return {
    async get(keys) {
      await pause();
      return structuredClone(
        Object.fromEntries(Object.entries(data).filter(([key]) => !keys || [keys].flat().includes(key))),
      );
    },
    async set(items) {
      await pause();
      Object.assign(data, structuredClone(items));
    },
    async remove(keys) {
      for (const key of keys) delete data[key];
    },
  };
}

/** A profile on storage in memory. `cookies` has the path of each host's marker. */
export function memoryProfile({ pause, data = {}, cookies = new Map() } = {}) {
  const time = { now: 1_000_000 };
  const area = memoryArea(data, pause);
  const jar = {
    ...NO_MARKERS,
    list: async () => [...cookies].map(([host, path]) => ({ host, path, value: '1' })),
    plant: async (markers) => markers.filter(({ host, path }) => cookies.set(host, path)),
    remove: async (markers) => markers.map(({ host }) => cookies.delete(host)),
  };
  const profile = new Profile('default', {
    area,
    session: memoryArea(),
    jar,
    now: () => time.now,
    async isScripted() {},
    onWriteError() {},
    async onCleared() {},
  });
  return { profile, area, data, cookies, time };
}
