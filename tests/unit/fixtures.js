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

/** A profile on storage and a cookie jar in memory. */
export function memoryProfile({ pause, data = {}, cookies = new Map() } = {}) {
  const time = { now: 1_000_000 };
  const area = memoryArea(data, pause);
  const serials = new Map();
  const jar = {
    list: async () => [...cookies].map(([host, path]) => ({ host, path, serial: serials.get(host) ?? 1 })),
    plant: async ({ host, path, serial }) => Boolean(cookies.set(host, path) && serials.set(host, serial)),
    remove: async (host) => cookies.delete(host),
  };
  return {
    profile: new Profile('default', { area, jar, now: () => time.now, onWriteError() {} }),
    area,
    data,
    cookies,
    time,
  };
}
