/** Notes the names in a call's dictionaries, so that the background can explain those that WebIDL drops. */
import type { Layout } from '../../shared/messages/page.ts';
import { MAX_PROVIDERS } from '../../shared/protocol/limits.ts';
import { entries, getOwnPropertyDescriptors } from './built-ins.ts';
import { isObject } from './webidl.ts';

/** The browser ignores unknown members, however many or long. So they must not make the call too large to send. */
const MAX_NAMES = 100;
const MAX_NAME_LENGTH = 100;
/** The options, `identity`, and the providers. */
const MAX_DICTIONARIES = 2 + MAX_PROVIDERS;

export function createLayout() {
  const layout: Layout = [];
  let hasGetter = false;
  let hasConfigUrl = false;

  /** Runs none of the page's getters. */
  function see(level: Layout[number]['level'], value: unknown): void {
    try {
      const members = entries(isObject(value) ? getOwnPropertyDescriptors(value) : {});
      hasGetter ||= members.some(([, { get }]) => get);
      const names = members.flatMap(([name, { get, value }]) =>
        (get || value !== undefined) && name.length <= MAX_NAME_LENGTH ? name : [],
      );
      hasConfigUrl ||= names.includes('configURL');
      // A longer list is left out whole. From a part of it, a member could seem to be missing.
      if (names.length <= MAX_NAMES && layout.length < MAX_DICTIONARIES) layout.push({ level, names });
    } catch {
      // A proxy that will not list its members must not fail the call.
    }
  }

  /**
   * Whether the call is only feature detection. Sites pass a getter, in a call that names no provider, to see whether
   * the browser reads that member.
   */
  const isProbe = () => hasGetter && !hasConfigUrl;

  return { layout, see, isProbe };
}

export type See = ReturnType<typeof createLayout>['see'];
