// Makes the images of the store listings, in both browsers on a virtual screen. Linux only.
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { extensionOrigin } from 'fedcm-mediator/automation';
import { poll } from '../../dist/lib/shared/async/poll.js';
import { Screen } from '../desktop/screen.js';
import { BROWSERS, launchPlain, launchWithExtension } from '../harness/launch.js';
import { noticeLabels, pointAtNotice } from '../harness/notice.js';
import { startServer } from '../harness/server.js';
import { PROVIDER, SHOP, serveShop } from './shop.js';

const FOLDER = '.output/store';
/** Both stores ask for this size. */
const SIZE = { width: 1280, height: 800 };
/** The pictures leave out the browser's toolbar, which warns of the test certificate and of automation. */
const ROOM_FOR_TOOLBAR = 140;
/** For animations, and for a dialog to take input. */
const SETTLE_MS = 2000;

async function takeScreenshots(name, server, screen) {
  const world = serveShop(server);
  const { browser, fedcm } = await launchWithExtension(name, server.port, {
    headless: false,
    env: screen.env,
    // Without the bars that warn of automation and of its flags.
    ignoreDefaultArgs: ['--enable-automation'],
    args: name === 'chromium' ? ['--test-type'] : [],
  });
  try {
    await fedcm.setSettings({ passivePrompts: 'notice' });
    const [control] = (await browser.pages()).slice(-1);
    const page = await browser.newPage();
    const inExtension = (code) => control.evaluate(`(async (api) => { ${code} })(globalThis.browser ?? chrome)`);
    await inExtension(`await api.windows.update((await api.windows.getCurrent()).id, { state: 'maximized' })`);
    await page.goto(`${PROVIDER}/session?next=${SHOP}/`);
    await sleep(SETTLE_MS);
    const top = SIZE.height + ROOM_FOR_TOOLBAR - (await page.evaluate('innerHeight'));
    async function save(title) {
      await sleep(SETTLE_MS);
      screen.look().save(`${FOLDER}/${name}-${title}.png`, { top, height: SIZE.height });
    }
    const identity = { providers: [{ configURL: `${PROVIDER}/config.json`, clientId: 'shop' }] };
    const get = () =>
      page.evaluate(`track(navigator.credentials.get(${JSON.stringify({ identity, mediation: 'required' })}))`);

    await get();
    if (!(await poll(20_000, () => noticeLabels(page)))) throw new Error(`No notice came in ${name}.`);
    await save('1-notice');
    await page.mouse.click(...(await pointAtNotice(page)));
    await fedcm.waitForDialog();
    await save('2-chooser');
    await fedcm.selectAccount(0);
    await page.evaluate('calls[0]');

    world.serve('/assertion', { json: { token: 'a token' }, cors: false });
    await get();
    await fedcm.openPrompt();
    await fedcm.waitForDialog();
    await fedcm.selectAccount(0);
    await sleep(SETTLE_MS);
    await fedcm.cancelDialog();
    await page.evaluate('calls[1]');
    for (const [title, view] of [
      ['3-log', 'log'],
      ['4-settings', 'settings'],
    ]) {
      await inExtension(`await api.tabs.create({ url: '${extensionOrigin(name)}/options.html#${view}' })`);
      await save(title);
    }
  } finally {
    await browser.close();
  }
}

async function drawArtwork(server) {
  const browser = await launchPlain('chromium', server.port);
  const icon = readFileSync('assets/icon.svg', 'utf8').replace('<svg', '<svg width="96" height="96"');
  async function draw(title, width, height, style, text = '') {
    const page = await browser.newPage();
    await page.setViewport({ width, height });
    await page.setContent(
      `<body style="margin:0;height:100vh;display:grid;place-content:center;justify-items:center;${style}">${icon}${text}`,
    );
    await page.screenshot({ path: `${FOLDER}/${title}.png`, omitBackground: !style });
  }
  try {
    await draw('icon', 128, 128, '');
    await draw(
      'chromium-tile',
      440,
      280,
      'gap:20px;background:#12275e;color:#fff;font:bold 32px sans-serif',
      'FedCM Mediator',
    );
  } finally {
    await browser.close();
  }
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });
const server = await startServer();
try {
  await drawArtwork(server);
  for (const name of BROWSERS) {
    const screen = await Screen.start('stacking', { ...SIZE, height: SIZE.height + ROOM_FOR_TOOLBAR });
    await takeScreenshots(name, server, screen).finally(() => screen.stop());
  }
} finally {
  server.close();
}
console.log(`Wrote ${FOLDER}.`);
