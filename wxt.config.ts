import type { Plugin } from 'vite';
import { defineConfig } from 'wxt';
import { GECKO_ID } from './kit/extension.ts';
import { OPEN_PROMPT_COMMAND } from './lib/shared/messages/notice.ts';

const ALL_SITES = '*://*/*';

/** Listed by hand: wxt's content script wrapper would add the polyfill and an event to every frame. */
const everyFrame = {
  matches: [ALL_SITES],
  run_at: 'document_start' as const,
  all_frames: true,
  match_origin_as_fallback: true,
};

/** wxt's wrappers for an unlisted script are 500 bytes, which web pages, or all DevTools, would load for these. */
const bareScripts: Plugin = {
  name: 'bare-scripts',
  enforce: 'pre',
  transform(code, id) {
    if (id.endsWith('?bare')) return code.replace('export default defineUnlistedScript', 'export default ');
    const [, path] =
      /wxt-unlisted-script-entrypoint\?(.*[\\/](?:page|bridge|notice|add-panel|flag-[\w-]+)\.ts)$/.exec(id) ?? [];
    return path && `import main from ${JSON.stringify(`${path}?bare`)}; main();`;
  },
};

/**
 * The bundler copies a string constant to each of its uses, and tldts has the public suffix list in one. Turning that
 * off altogether would leave each browser's code in the other's build, since `IS_FIREFOX` is such a constant too.
 */
const oneSuffixList: Plugin = {
  name: 'one-suffix-list',
  transform(code, id) {
    if (/tldts[\\/].*[\\/]trie\.js$/.test(id)) return code.replace(/(?<=const labelText = )"[^"]*"/, '[$&].join("")');
  },
};

/** Firefox parses all of `core.js` each time that a call wakes it. As a module, that leaves the checker in another file. */
const coreAsModule: Plugin = {
  name: 'core-as-module',
  config({ build }) {
    const lib = build?.lib || undefined;
    if (lib?.fileName !== 'core') return;
    lib.formats = ['es'];
    const output = { chunkFileNames: 'chunks/[name].js', minify: true };
    return { build: { rolldownOptions: { output, preserveEntrySignatures: 'allow-extension' } } };
  },
};

export default defineConfig({
  modules: ['@wxt-dev/module-react', '@wxt-dev/i18n/module', '@wxt-dev/webextension-polyfill'],
  imports: false,
  manifestVersion: 3,
  manifest: ({ browser }) => ({
    name: '__MSG_name__',
    description: '__MSG_description__',
    default_locale: 'en',
    // docs/security.md gives the reason for each.
    permissions: [
      'cookies',
      'scripting',
      'storage',
      'webNavigation',
      'webRequest',
      ...(browser === 'firefox'
        ? ['contextualIdentities', 'privacy', 'sessions', 'webRequestBlocking']
        : ['contentSettings', 'declarativeNetRequestWithHostAccess']),
    ],
    host_permissions: [ALL_SITES],
    content_scripts: [
      { ...everyFrame, js: ['bridge.js'] },
      { ...everyFrame, js: ['page.js'], world: 'MAIN' },
    ],
    devtools_page: 'devtools.html',
    commands: {
      [OPEN_PROMPT_COMMAND]: { suggested_key: { default: 'Alt+Shift+L' }, description: '__MSG_popup_openPrompt__' },
    },
    content_security_policy: {
      extension_pages: [
        "script-src 'self'; object-src 'none'; img-src 'self' data:; base-uri 'none'",
        // Chromium shows the panel in a frame of its DevTools. Nothing else may frame a page of ours.
        `frame-ancestors ${browser === 'firefox' ? "'none'" : 'devtools://devtools'}`,
      ].join('; '),
    },
    ...(browser === 'firefox'
      ? {
          // Pins the toolbar button. Chromium has no way for an extension to do that.
          action: { default_area: 'navbar' },
          browser_specific_settings: {
            gecko: {
              id: GECKO_ID,
              // The first version whose cookies API tells a cookie without SameSite from one with SameSite=None.
              strict_min_version: '140.0',
              // Nothing goes to us, but Mozilla counts what goes to a provider. store/listing.md explains each.
              data_collection_permissions: {
                required: ['authenticationInfo', 'browsingActivity', 'personallyIdentifyingInfo', 'websiteContent'],
              },
            },
          },
        }
      : {
          // The first with URL.parse. It is below the oldest that we test (docs/installing.md), because the older
          // Playwright and Puppeteer that we support bring such browsers, which would refuse to load the extension.
          minimum_chrome_version: '126',
          // Gives incognito its own background, cookies and network state.
          incognito: 'split',
        }),
  }),
  vite: ({ browser }) => ({
    plugins: [bareScripts, oneSuffixList, browser === 'firefox' && coreAsModule],
    // For older browsers, `light-dark()` and `:dir()` would be rewritten into rules that only come near.
    build: {
      modulePreload: { polyfill: false },
      cssTarget: ['chrome126', 'firefox140'],
    },
  }),
  // `npm run zip` makes the sources zip. wxt's own would have the same name, and any stray file in it.
  zip: { zipSources: false },
});
