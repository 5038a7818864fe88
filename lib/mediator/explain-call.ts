/** What the page script noticed about a call, turned into warnings and causes. */
import { Failure } from '../shared/diagnostics/failures.ts';
import { findStrays } from '../shared/diagnostics/stray-members.ts';
import type { CallOf } from '../shared/messages/page.ts';
import { EARLIER_METHODS, renamed } from '../shared/protocol/earlier-drafts.ts';
import type { Environment } from './environment.ts';

const MISSING_MEMBER = /'(\w+)' property from '\w+': Required member|Missing the provider's (\w+)/;

/** For a call that goes ahead. */
export function explainOptions({ notes, layout }: CallOf<'get'>, { settings, trace }: Environment): void {
  for (const { code, detail } of findStrays(layout)) trace.warn(code, detail);
  for (const { code, detail } of notes) {
    if (code !== 'combined-types') trace.warn(code, detail);
    else if (settings.strict)
      throw new Failure('unsupported-options', `Strict mode refuses "${detail}" beside "identity".`);
    // Google's sign-in script does this on every site that uses it. Those sites cannot change it, so the warning stays
    // out of their console.
    else trace.warn(code, `"${detail}" is beside "identity".`, { logOnly: true });
  }
}

/** For a call that the page script has refused, or has left to the browser. */
export function explainRefusal({ note, layout }: CallOf<'refused'>, { trace }: Environment): null {
  const strays = findStrays(layout);
  const [, unread, absent] = MISSING_MEMBER.exec(note.detail) ?? [];
  const cause = strays.find(({ member }) => member === (unread ?? absent));
  for (const stray of strays) if (stray !== cause) trace.warn(stray.code, stray.detail);
  switch (note.code) {
    case 'identity-ignored':
      if (note.detail) trace.warn(note.code, `"${note.detail}" is beside "identity".`);
      return null;
    case 'earlier-name':
      // The page read a method of an earlier draft, perhaps only to detect it. That needs no console warning.
      for (const [method, status] of Object.entries(EARLIER_METHODS)) {
        const detail = renamed(`IdentityProvider.${method}()`, `navigator.login.setStatus("${status}")`);
        if (note.detail === method) trace.warn(note.code, detail, { logOnly: true });
      }
      return null;
    default:
      throw new Failure((cause ?? note).code, (cause ?? note).detail);
  }
}
