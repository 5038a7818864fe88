#!/usr/bin/env node
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type ParseArgsConfig, parseArgs } from 'node:util';
import { normalizeParams } from '../../lib/checker/check-provider.ts';
import { MADE_UP } from '../../lib/messages/check.ts';
import { startDemo } from '../demo/demo.ts';
import { type BrowserName, extensionPath } from '../extension.ts';
import { check } from './check.ts';
import { HELP } from './help.ts';
import { checkCanOpen, openBrowser } from './open-browser.ts';

class UsageError extends Error {}

const flag = { type: 'boolean', default: false } as const;
const browserOption = { browser: { type: 'string', default: 'chromium' } } as const;

function parse<const Options extends ParseArgsConfig['options']>(args: string[], options: Options, operand?: string) {
  try {
    const parsed = parseArgs({ args, options, allowPositionals: true });
    const [first, extra] = operand ? parsed.positionals : ['', ...parsed.positionals];
    if (first === undefined) throw new Error(`The ${operand} is missing.`);
    if (extra !== undefined) throw new Error(`Unexpected argument "${extra}".`);
    return { values: parsed.values, operand: first };
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/ To specify a positional.*/s, ''));
  }
}

function browserName(name: string): BrowserName {
  if (name === 'chromium' || name === 'firefox') return name;
  throw new UsageError(`--browser must be chromium or firefox, not "${name}".`);
}

function webUrl(text: string, what: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text).href;
  throw new UsageError(`${what} must be an absolute http(s) URL, not "${text}".`);
}

function jsonParams(text: string | undefined): string | undefined {
  try {
    return text === undefined ? undefined : normalizeParams(text);
  } catch (error) {
    throw new UsageError(`--params: ${(error as Error).message}`);
  }
}

const COMMANDS: Record<string, (args: string[]) => Promise<void>> = {
  async demo(args) {
    const { values } = parse(args, {
      ...browserOption,
      headless: flag,
      'no-open': flag,
      port: { type: 'string', default: '0' },
    });
    const choice = { browser: browserName(values.browser), headless: values.headless };
    if (!/^\d+$/.test(values.port) || Number(values.port) > 65_535)
      throw new UsageError('--port must be a number up to 65535.');
    if (!values['no-open']) checkCanOpen(choice);
    const demo = await startDemo({ port: Number(values.port) });
    console.log(`Site:      ${demo.url}\nProvider:  ${demo.idp.configURL}\nLogged in: ${demo.startURL}`);
    try {
      if (values['no-open']) await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
      else
        await openBrowser(demo.startURL, choice, () =>
          console.log('Ready. Close the browser or press Ctrl+C to stop.'),
        );
    } finally {
      await demo.close();
    }
  },

  async open(args) {
    const { values, operand } = parse(args, { ...browserOption, headless: flag }, 'URL');
    const choice = { browser: browserName(values.browser), headless: values.headless };
    await openBrowser(webUrl(operand, 'The URL'), choice, () =>
      console.log('Ready. Closing the browser deletes its profile.'),
    );
  },

  async path(args) {
    console.log(extensionPath(browserName(parse(args, browserOption).values.browser)));
  },

  async check(args) {
    const options = {
      'client-id': { type: 'string', default: MADE_UP.clientId },
      'rp-origin': { type: 'string', default: MADE_UP.rpOrigin },
      cookie: { type: 'string' },
      nonce: { type: 'string' },
      params: { type: 'string' },
      account: { type: 'string' },
      assertion: flag,
      disconnect: flag,
      strict: flag,
      json: flag,
    } as const;
    const { values, operand } = parse(args, options, 'config URL');
    const { cookie, assertion, disconnect, strict, nonce, account, 'client-id': clientId } = values;
    if (cookie !== undefined && !/^[ -~]+=[ -~]*$/.test(cookie))
      throw new UsageError('--cookie must look like "name=value".');
    if (!clientId) throw new UsageError('--client-id must not be empty.');
    const urls = { configUrl: webUrl(operand, 'The config URL'), rpOrigin: webUrl(values['rp-origin'], '--rp-origin') };
    if (!assertion && (nonce ?? values.params) !== undefined)
      throw new UsageError('--nonce and --params need --assertion.');
    if (!assertion && !disconnect && account !== undefined)
      throw new UsageError('--account needs --assertion or --disconnect.');
    const call = { clientId, nonce, params: jsonParams(values.params), account };
    if (!(await check({ ...urls, ...call, assertion, disconnect, strict, earlierDrafts: false }, cookie, values.json)))
      process.exitCode = 1;
  },
};

async function main(args: string[]): Promise<void> {
  const [name, ...rest] = args;
  if (args.includes('--help') || args.includes('-h')) return console.log(HELP);
  if (name === '--version' || name === '-v') {
    return console.log(JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8')).version);
  }
  if (name === undefined) throw new UsageError('A command is missing.');
  if (!Object.hasOwn(COMMANDS, name)) throw new UsageError(`Unknown command "${name}".`);
  await COMMANDS[name]?.(rest);
}

main(process.argv.slice(2)).catch((error: Error) => {
  const isUsage = error instanceof UsageError;
  console.error(`fedcm-mediator: ${error.message}${isUsage ? '\nSee fedcm-mediator --help.' : ''}`);
  process.exitCode = isUsage ? 2 : 1;
});
