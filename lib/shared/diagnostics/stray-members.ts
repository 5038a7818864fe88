/** WebIDL drops a member at the wrong level or in the wrong case without a word. This finds them. */
import type { Layout } from '../messages/page.ts';
import type { Code } from './failures.ts';

type Level = Layout[number]['level'];

const MEMBERS: Record<Level, string[]> = {
  options: ['identity', 'mediation', 'signal'],
  identity: ['providers', 'context', 'mode'],
  provider: ['configURL', 'clientId', 'nonce', 'loginHint', 'domainHint', 'fields', 'params', 'accountHint'],
};
const PLACES: Record<Level, string> = {
  options: 'beside "identity"',
  identity: 'directly inside "identity"',
  provider: 'inside a provider',
};

/** Also ignores `_` and `-`, since developers carry snake case over from a provider's JSON files. */
const fold = (name: string) => name.toLowerCase().replace(/[_-]/g, '');

const HOMES = new Map(
  (['options', 'identity', 'provider'] as const).flatMap((home) =>
    MEMBERS[home].map((member) => [fold(member), { member, home }] as const),
  ),
);

export interface Stray {
  /** Its right name. */
  member: string;
  code: Code;
  detail: string;
}

function codeOf(member: string, level: Level, home: Level): Code {
  if (level === home) return member === 'configURL' ? 'config-url-misspelled' : 'member-misspelled';
  if (member !== 'mode') return 'member-misplaced';
  return level === 'options' ? 'mode-outside-identity' : 'mode-inside-provider';
}

/**
 * A stray is not reported if the call also has the correct member. Scripts pass several spellings on purpose, to suit
 * several browsers.
 */
export function findStrays(layout: Layout = []): Stray[] {
  const given = new Set(layout.flatMap(({ level, names }) => names.map((name) => `${level} ${name}`)));
  return layout.flatMap(({ level, names }) => {
    const siblings = new Set(names);
    return names.flatMap((name) => {
      const { member, home } = HOMES.get(fold(name)) ?? {};
      if (!member || !home || (level === home ? siblings.has(member) : given.has(`${home} ${member}`))) return [];
      const spelling = name === member ? '' : `, spelled "${member}"`;
      const detail =
        level === home
          ? `"${name}" should be "${member}".`
          : `"${name}" is ${PLACES[level]}, and belongs ${PLACES[home]}${spelling}.`;
      return { member, code: codeOf(member, level, home), detail };
    });
  });
}
