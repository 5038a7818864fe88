/** The values of the first `name` directive in `a x y; b z`, the syntax that CSP and `allow` share. */
export function findDirective(policy: string, name: string): string[] | undefined {
  return policy
    .split(';')
    .map((directive) => directive.split(/[\t\n\f\r ]+/).filter(Boolean))
    .find(([first]) => first?.toLowerCase() === name)
    ?.slice(1);
}
