import { findDirective } from './directives.ts';
import { createSourceMatcher } from './source-expressions.ts';

/**
 * Cuts a `Content-Security-Policy` header or meta value down to the directives that govern
 * connections, one for each policy in it.
 */
export function connectDirectives(value: string): string[] {
  return value.split(',').flatMap((policy) => {
    for (const name of ['connect-src', 'default-src']) {
      const sources = findDirective(policy, name);
      if (sources) return [name, ...sources].join(' ');
    }
    return [];
  });
}

/** The first of `directives` that forbids a connection to `url`. */
export function blockingDirective(directives: readonly string[], url: URL, selfOrigin: string) {
  const matches = createSourceMatcher(url, new URL(selfOrigin));
  return directives.find((directive) => !directive.split(' ').slice(1).some(matches));
}
