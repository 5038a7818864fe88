import { expect, test } from 'vitest';
import { createCore } from '../../lib/platform/core/create-core.ts';
import { clock } from '../../lib/platform/runtime/clock.ts';
import { emptySite } from '../../lib/state/site.ts';
import { manySites } from '../harness/world.js';
import { CookieStore } from '../node-browser/cookie-store.js';
import { memoryArea } from './fixtures.js';

const IDP = 'https://idp.example';

/** A core whose storage refuses any write that holds `refused.text`. */
function start(kind) {
  const [local, session, refused] = [{}, {}, {}];
  const refusing = (area) => ({
    ...area,
    async set(items) {
      if (refused.text && JSON.stringify(items).includes(refused.text)) throw new Error('The quota is exceeded.');
      await area.set(items);
    },
  });
  const { runCommand } = createCore({
    kind,
    local: refusing(memoryArea(local)),
    session: refusing(memoryArea(session)),
    cookieApi: new CookieStore(),
    siteAccess: { hasAllSites: async () => true },
    watcher: { delivered: async () => {}, async noteKeys() {} },
    callers: {},
    clock,
    keepAwake: (work) => work,
    mirrorSettings: async () => {},
  });
  return { run: (command, args) => runCommand({ command, ...args }), stored: { local, session }, refused };
}

const PARTS = ['site0.example', 'login.example', 'registered.example', 'contained.example', 'off.example'];

test.for(['normal', 'always-private'].flatMap((kind) => PARTS.map((part) => [kind, part])))(
  'in a background that is %s, an import changes nothing if storage refuses %s',
  async ([kind, part]) => {
    const { run, stored, refused } = start(kind);
    await run('setSilentAccess', { profile: 'default', origin: 'https://emptied.example', allowed: true });
    const exported = await run('exportState');
    const backup = JSON.parse(exported.result);
    const loginAt = (origin) => ({ origin, status: 'logged-in', source: 'user', at: 1 });
    backup.settings.disabledOrigins = ['https://off.example'];
    backup.profiles = [
      {
        profile: 'default',
        logins: [loginAt('https://login.example')],
        sites: [...manySites(1, IDP), emptySite('https://emptied.example')],
        registrations: [{ configUrl: 'https://registered.example/config.json', at: 1 }],
      },
      { profile: 'firefox-container-1', logins: [loginAt('https://contained.example')], sites: [] },
    ];
    const text = JSON.stringify(backup);
    const before = structuredClone(stored);

    refused.text = part;
    const { error } = await run('importState', { text });
    expect(stored).toEqual(before);
    expect(await run('exportState')).toEqual(exported);
    expect(error).toMatch(/^Nothing was imported.*The quota is exceeded/);

    refused.text = undefined;
    expect(await run('importState', { text })).toEqual({ result: null });
    backup.profiles[0].sites.pop();
    expect(JSON.parse((await run('exportState')).result)).toEqual(backup);
  },
);
