/** Notes the names in a call's dictionaries, so that the background can explain those that WebIDL drops. */
import type { Layout } from '../messages/page.ts';
import { isObject } from './webidl.ts';

const { entries, getOwnPropertyDescriptors } = Object;

export function createLayout() {
  const layout: Layout = [];
  let hasGetter = false;

  /** Runs none of the page's getters. */
  function see(level: Layout[number]['level'], value: unknown): void {
    try {
      const members = entries(isObject(value) ? getOwnPropertyDescriptors(value) : {});
      hasGetter ||= members.some(([, { get }]) => get);
      layout.push({
        level,
        names: members.flatMap(([name, { get, value }]) => (get || value !== undefined ? name : [])),
      });
    } catch {
      // A proxy that will not list its members must not fail the call.
    }
  }

  /**
   * Whether the call is only feature detection. Sites pass a getter, in a call that names no provider, to see whether
   * the browser reads that member.
   */
  const isProbe = () => hasGetter && !layout.some(({ names }) => names.includes('configURL'));

  return { layout, see, isProbe };
}

export type See = ReturnType<typeof createLayout>['see'];
