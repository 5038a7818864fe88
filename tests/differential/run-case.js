import { setTimeout as sleep } from 'node:timers/promises';
import { describeRequests } from '../harness/requests.js';
import { ALICE, html, script } from '../harness/world.js';
import { TEXT_CHANGES } from './cases.js';

const PLAIN = "{ identity: { providers: [{ configURL: IDP + '/config.json', clientId: 'client' }] }, signal }";
const PATIENCE_MS = 20_000;

function serve(world, files = {}) {
  world.accounts([{ ...ALICE, login_hints: ['a'], domain_hints: ['corp'] }]);
  world.serve('/login', html());
  world.serve('/continue', script('IdentityProvider.resolve("continued")'));
  for (const [path, { json, text, ...rest }] of Object.entries(files)) {
    const body = JSON.stringify(json).replaceAll('IDP', world.idp).replaceAll('HOST', new URL(world.idp).host);
    world.serve(path, { ...rest, body: TEXT_CHANGES[text]?.(body) ?? body });
  }
}

/** The dialog that is on offer, or undefined. Ours may be waiting behind the toolbar button. */
async function offered({ driver, session }) {
  if (!session) {
    const type = await driver.getDialogType().catch(() => undefined);
    const accounts = type === 'AccountChooser' ? await driver.getAccountList() : [];
    const links = ({ loginState, privacyPolicyUrl = '', termsOfServiceUrl = '' }) =>
      loginState === 'SignIn' ? [] : [privacyPolicyUrl, termsOfServiceUrl];
    return type && { type, accounts: accounts.map((account) => [account.accountId, ...links(account)]) };
  }
  const [{ view, awaitsProviders } = {}] = await session.command('getDialogs');
  if (!view || awaitsProviders || view.awaitsMetadata || /Loading|Verifying/.test(view.type)) return undefined;
  const links = ({ privacyPolicyUrl = '', termsOfServiceUrl = '' }) => [privacyPolicyUrl, termsOfServiceUrl];
  const describe = ({ id, returning, provider }) => [id, ...(returning ? [] : links(view.providers[provider]))];
  return { type: view.type, accounts: view.accounts.map(describe) };
}

async function choose({ driver, session, page }) {
  const openPrompt = async (api, url) => {
    const { id } = (await api.tabs.query({})).find((tab) => tab.url === url);
    await api.runtime.sendMessage({ command: 'openPrompt', tabId: id });
  };
  await session?.inExtension(openPrompt, page.url());
  await driver.waitForDialog();
  await driver.selectAccount(0);
}

/** Plays one case on an open page, with a new provider, and resolves to all that the page and the provider saw. */
export async function runCase(way, server, { options = PLAIN, files, chooses }) {
  const { page, driver, rp } = way;
  const world = server.newWorld(rp);
  const isActive = options.includes("mode: 'active'");
  serve(world, files);
  await way.session?.fedcm.resetState();
  if (isActive) await page.mouse.click(100, 100);
  await page.evaluate(`((IDP, SECOND, { signal } = (window.controller = new AbortController())) => {
    window.outcome = undefined;
    void calls[track(navigator.credentials.get(${options})) ].then((value) => { window.outcome = JSON.stringify(value); });
  })('${world.idp}', '${world.origin('second')}')`);

  const dialogs = [];
  const end = Date.now() + PATIENCE_MS;
  while (!(await page.evaluate('outcome'))) {
    if (Date.now() > end) throw new Error(`It stalls in ${way.name}: ${JSON.stringify({ options, files })}`);
    const dialog = await offered(way);
    if (dialog) dialogs.push(dialog);
    if (dialog?.type === 'Error') await driver.cancelDialog();
    else if (dialog?.type === 'AccountChooser' && (chooses || isActive)) await choose(way);
    else if (dialog || world.received('/login').length > 0) {
      await page.evaluate("controller.abort('enough'), calls.at(-1)");
    } else await sleep(15);
  }
  const outcome = JSON.parse(await page.evaluate('outcome'));
  await world.allArrived();
  // What was still on its way when a call failed may or may not have arrived.
  const requests = describeRequests(world).filter((line) => dialogs.length > 0 || !/web-identity|config/.test(line));
  return world.normalize({ outcome, dialogs, requests });
}
