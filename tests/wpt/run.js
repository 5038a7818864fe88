// Runs the fedcm/ tests of a web-platform-tests checkout, unmodified, and prints a table.
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { startWptServer } from './wpt-server.js';

const USAGE = `Usage: npm run test:wpt -- <checkout> [--browser chromium,firefox,native] [--only <text>] [--json <file>]
"native" is Chromium's own FedCM. With it in the list, the exit status is 1 if the extension misses a subtest that it passes.`;
const WAYS = ['native', 'chromium', 'firefox'];
const FILE_TIMEOUT_MS = 200_000;
/** Storage Access, and two proposals. */
const NOT_OFFERED = /storage-access|accounts-push|navigation-interception/;
const NEEDS_PROPOSALS = /fedcm-register/;
/** A sparse checkout without one of these fails tests in every browser, or does not start. */
const NEEDED = ['wpt', 'tools', 'resources', 'common', 'fedcm', '.well-known', 'service-workers', 'storage-access-api'];

function exitWith(message) {
  console.error(`${message}\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  try {
    const options = {
      browser: { type: 'string', default: 'chromium' },
      only: { type: 'string', default: '' },
      json: { type: 'string' },
    };
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return exitWith(error.message);
  }
}

const { values, positionals } = readArguments();
const checkout = resolve(process.env.INIT_CWD ?? '.', positionals[0] ?? '');
const ways = values.browser.split(',');
const missing = NEEDED.filter((name) => !existsSync(join(checkout, name)));
if (missing.length > 0) exitWith(`${checkout} is not a web-platform-tests checkout: it lacks ${missing.join(', ')}.`);
if (!ways.every((way) => WAYS.includes(way))) exitWith(`Unknown browser in "${values.browser}".`);
if (!existsSync('dist')) exitWith('Run "npm run build" first.');
const { launchPlain, launchWithExtension } = await import('../harness/launch.js');
const { nativeDriver } = await import('../harness/native-driver.js');

const files = readdirSync(join(checkout, 'fedcm'), { recursive: true })
  .filter((file) => file.endsWith('.html') && !file.startsWith('support') && file.includes(values.only))
  .sort();
if (files.length === 0) exitWith(`No test file matches "${values.only}".`);

let current;

async function click(selector) {
  for (const frame of current.page.frames()) {
    const element = await frame.$(selector).catch(() => null);
    if (element) return element.click();
  }
  throw new Error('no such element');
}

const commands = createServer(async (request, response) => {
  const { command, argument } = JSON.parse(Buffer.concat(await request.toArray()));
  const run = async () => (command === 'click' ? click(argument) : current.fedcm[command](argument));
  const answer = await run().then(
    (result) => ({ result }),
    (error) => ({ error: error.message }),
  );
  // The tests poll in a tight loop, which would starve the browser on a small machine.
  if (answer.error) await sleep(30);
  response.writeHead(200, { 'Access-Control-Allow-Origin': '*' }).end(JSON.stringify(answer));
}).listen(0, '127.0.0.1');
await once(commands, 'listening');
process.on('SIGINT', () => process.exit(130));
const server = await startWptServer(checkout, `http://127.0.0.1:${commands.address().port}/`);

async function runFile(browser, extension, file) {
  const page = await browser.newPage();
  current = { page, fedcm: extension ?? (await nativeDriver(page)) };
  const finished = new Promise((done) =>
    page.on('console', (message) => message.text().startsWith('WPT ') && done(JSON.parse(message.text().slice(4)))),
  );
  await page.goto(`${server.origin}/fedcm/${file}`).catch(() => {});
  const result = await Promise.race([finished, sleep(FILE_TIMEOUT_MS, { harness: 'No result', subtests: [] })]);
  await page.close();
  return result;
}

/** Each file starts with no cookies and no FedCM state. */
async function runWay(way) {
  const results = {};
  const shared = way === 'native' ? undefined : await launchWithExtension(way, server.port);
  await shared?.fedcm.setDelayEnabled(false);
  for (const file of files) {
    const proposals = NEEDS_PROPOSALS.test(file);
    await shared?.fedcm.setSettings({ proposals });
    const flags = proposals ? ['--enable-features=FedCmIdPRegistration'] : [];
    const browser =
      shared?.browser ??
      (await launchPlain('chromium', server.port, { args: ['--disable-site-isolation-trials', ...flags] }));
    results[file] = await runFile(browser, shared?.fedcm, file);
    process.stderr.write('.');
    if (shared) await browser.deleteCookie(...(await browser.cookies())).then(() => shared.fedcm.resetState());
    else await browser.close();
  }
  await shared?.browser.close();
  return results;
}

const results = {};
for (const way of ways) results[way] = await runWay(way);
if (values.json) writeFileSync(values.json, JSON.stringify(results, null, 2));

const score = (subtests) => `${subtests.filter(({ passed }) => passed).length}/${subtests.length}`;
const row = (label, cells) => console.log(label.padEnd(96) + cells.map((cell) => cell.padStart(10)).join(''));
console.log();
row('', ways);
for (const file of files)
  row(
    file,
    ways.map((way) => score(results[way][file].subtests)),
  );
row(
  'Total',
  ways.map((way) => score(files.flatMap((file) => results[way][file].subtests))),
);

let missed = 0;
for (const way of ways) {
  for (const file of files.filter((name) => !NOT_OFFERED.test(name))) {
    const { subtests, harness } = results[way][file];
    if (subtests.length === 0) console.log(`${way}: ${file}: ${harness}`);
    for (const { name, passed, message } of subtests) if (!passed) console.log(`${way}: ${file}: ${name}: ${message}`);
    const passedNatively = results.native?.[file].subtests.filter(({ passed }) => passed) ?? [];
    missed += passedNatively.filter(
      ({ name }) => !subtests.some((subtest) => subtest.name === name && subtest.passed),
    ).length;
  }
}
if (results.native)
  console.log(`Subtests that only Chromium's own FedCM passes, apart from Storage Access and two proposals: ${missed}`);
process.exit(missed > 0 ? 1 : 0);
