/** Reads the command line. What is wrong with it is a `UsageError`. */
import { type ParseArgsConfig, parseArgs } from 'node:util';
import * as v from 'valibot';
import { ConfigUrlSchema, OverriddenOriginSchema } from '../../lib/shared/settings.ts';
import type { BrowserName } from '../extension.ts';

export class UsageError extends Error {}

export const flag = { type: 'boolean', default: false } as const;
export const browserOption = { browser: { type: 'string', default: 'chromium' } } as const;

type Values<Options extends ParseArgsConfig['options']> = ReturnType<typeof parseArgs<{ options: Options }>>['values'];

/** `operand` names the one positional argument, if there is one. */
export function parse<const Options extends ParseArgsConfig['options']>(
  args: string[],
  options: Options,
  operand?: string,
): { values: Values<Options>; operand: string } {
  try {
    const parsed = parseArgs({ args, options, allowPositionals: true });
    const [first, extra] = operand ? parsed.positionals : ['', ...parsed.positionals];
    if (first === undefined) throw new Error(`The ${operand} is missing.`);
    if (extra !== undefined) throw new Error(`Unexpected argument "${extra}".`);
    return { values: parsed.values as Values<Options>, operand: first };
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/ To specify a positional.*/s, ''));
  }
}

export function browserName(name: string): BrowserName {
  if (name === 'chromium' || name === 'firefox') return name;
  throw new UsageError(`--browser must be chromium or firefox, not "${name}".`);
}

export function webUrl(text: string, what: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text).href;
  throw new UsageError(`${what} must be an absolute http(s) URL, not "${text}".`);
}

export function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new UsageError('--port must be a number up to 65535.');
}

/** The setting of that name, from each `--override <origin>=<configURL>`. */
export function providerOverrides(pairs: string[] = []): Record<string, string> {
  const overrides: Record<string, string> = {};
  for (const pair of pairs) {
    const [, named, answering] = /^(.*?)=(.*)$/s.exec(pair) ?? [];
    if (named === undefined) throw new UsageError(`--override must look like <origin>=<configURL>, not "${pair}".`);
    const what = `--override "${pair}"`;
    const origin = reading(what, () => v.parse(OverriddenOriginSchema, named.replace(/\/$/, '')));
    if (origin in overrides) throw new UsageError(`--override names ${origin} twice.`);
    overrides[origin] = reading(what, () => v.parse(ConfigUrlSchema, answering));
  }
  return overrides;
}

/** Turns what `read` throws into a usage error about `what`. */
export function reading<Value>(what: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new UsageError(`${what}: ${(error as Error).message}`);
  }
}
