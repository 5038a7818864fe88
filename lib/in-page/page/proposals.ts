/** What the setting `proposals` adds to `IdentityProvider`. */
import { operation } from './bindings.ts';
import { write } from './built-ins.ts';
import { invoke } from './calls.ts';
import { executing, requireArgument, usvString } from './webidl.ts';

export function addRegistration(IdentityProvider: object): void {
  for (const method of ['register', 'unregister'] as const) {
    const where = executing(method, 'IdentityProvider');
    const convert = () => method === 'register' || undefined;
    const run = (args: unknown[]) =>
      invoke(method, () => ({ call: { method, configURL: usvString(requireArgument(args, where), where) }, convert }));
    write(IdentityProvider, method, operation(method, 1, run));
  }
}
