import { type Page, test } from '@playwright/test';
import type { FedCmDriver } from '../../lib/tools/driver/driver.ts';

const MAX_ARGUMENTS = 120;

function titleOf(command: string, args: unknown[]): string {
  const text = args.map((value) => JSON.stringify(value)).join(', ');
  return `fedcm.${command}(${text.length > MAX_ARGUMENTS ? `${text.slice(0, MAX_ARGUMENTS)}…` : text})`;
}

/** The same driver, whose commands are named steps in reports and traces. */
export function withSteps(driver: FedCmDriver<Page>): FedCmDriver<Page> {
  return new Proxy(driver, {
    get(_, name) {
      const member: unknown = Reflect.get(driver, name);
      if (typeof member !== 'function' || typeof name !== 'string' || name in Object.prototype) return member;
      if (name === 'forSite') return (url: string) => withSteps(driver.forSite(url));
      // A boxed step, and its error, point at the caller of this function. Without the `await`, that is not on the stack.
      return async (...args: unknown[]) =>
        await test.step(titleOf(name, args), () => member.apply(driver, args), { box: true });
    },
  });
}
