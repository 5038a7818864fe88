// The shop's own config, except that nothing takes Google's place.
import config from '../playwright.config.ts';

const [provider, shop] = config.webServer;

export default {
  ...config,
  testDir: '.',
  webServer: [provider, { ...shop, env: { ...shop.env, GOOGLE_KEYS_URL: 'https://accounts.google.com/keys' } }],
};
