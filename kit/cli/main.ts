#!/usr/bin/env node
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { decodeFile } from '../../lib/shared/text/decode-file.ts';
import { startDemo } from '../demo/demo.ts';
import { extensionPath } from '../extension.ts';
import { startControl } from '../idp/control.ts';
import { parseOptions } from '../idp/options-file.ts';
import { startTestIdp } from '../idp/test-idp.ts';
import {
  browserName,
  browserOption,
  flag,
  parse,
  portNumber,
  providerOverrides,
  reading,
  UsageError,
  webUrl,
} from './arguments.ts';
import { check } from './check.ts';
import { readCheckArguments } from './check-arguments.ts';
import { HELP } from './help.ts';
import { checkCanOpen, openBrowser } from './open-browser.ts';
import { webDriverSetup } from './webdriver.ts';

const untilStopped = () => Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);

const COMMANDS: Record<string, (args: string[]) => Promise<void>> = {
  async demo(args) {
    const { values } = parse(args, {
      ...browserOption,
      headless: flag,
      proposals: flag,
      'no-open': flag,
      port: { type: 'string', default: '0' },
    });
    const choice = { browser: browserName(values.browser), headless: values.headless, proposals: values.proposals };
    const port = portNumber(values.port);
    if (!values['no-open']) checkCanOpen(choice);
    const demo = await startDemo({ port });
    console.log(`Site:      ${demo.url}\nProvider:  ${demo.idp.configURL}\nLogged in: ${demo.startURL}`);
    try {
      if (values['no-open']) await untilStopped();
      else
        await openBrowser(demo.startURL, choice, () =>
          console.log('Ready. Close the browser or press Ctrl+C to stop.'),
        );
    } finally {
      await demo.close();
    }
  },

  async open(args) {
    const options = {
      ...browserOption,
      headless: flag,
      proposals: flag,
      override: { type: 'string', multiple: true },
    } as const;
    const { values, operand } = parse(args, options, 'URL');
    const choice = { browser: browserName(values.browser), headless: values.headless, proposals: values.proposals };
    await openBrowser(
      webUrl(operand, 'The URL'),
      { ...choice, providerOverrides: providerOverrides(values.override) },
      () => console.log('Ready. Closing the browser deletes its profile.'),
    );
  },

  async path(args) {
    console.log(extensionPath(browserName(parse(args, browserOption).values.browser)));
  },

  async webdriver(args) {
    console.log(JSON.stringify(webDriverSetup(browserName(parse(args, browserOption).values.browser)), null, 2));
  },

  async idp(args) {
    const { values, operand } = parse(args, { port: { type: 'string' } }, 'JSON file');
    const options = reading(operand, () => parseOptions(decodeFile(readFileSync(operand)), 'start'));
    const idp = await startTestIdp({
      ...options,
      port: values.port === undefined ? options.port : portNumber(values.port),
    });
    const control = await startControl(idp);
    const stopped = untilStopped();
    console.log(
      JSON.stringify({
        origin: idp.origin,
        configURL: idp.configURL,
        issuer: idp.issuer,
        jwksURL: idp.jwksURL,
        controlURL: control.url,
      }),
    );
    await stopped;
    await Promise.all([idp.close(), control.close()]);
  },

  async check(args) {
    if (!(await check(readCheckArguments(args)))) process.exitCode = 1;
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
