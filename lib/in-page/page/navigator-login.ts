import { defineInterface, illegalInvocation, operation } from './bindings.ts';
import { apply, create, getOwnPropertyDescriptor, navigatorPrototype, ownNavigator } from './built-ins.ts';
import { invoke } from './calls.ts';
import { replaceGlobal } from './globals.ts';
import { enumeration, executing, ILLEGAL_INVOCATION, requireArgument, typeError } from './webidl.ts';

/** Passes the status on to the browser's own API, which must be up to date if the user switches to its FedCM. */
function nativeSetStatus(): (status: LoginStatus) => Promise<void> {
  const getLogin = getOwnPropertyDescriptor(navigatorPrototype, 'login')?.get;
  return async (status) => {
    try {
      await (getLogin && apply(getLogin, ownNavigator, []).setStatus(status));
    } catch {
      // Firefox rejects in a third party's frame, where Chromium and we resolve.
    }
  };
}

/** https://w3c-fedid.github.io/login-status/#login-status-javascript */
export function defineNavigatorLogin(): void {
  const tellBrowser = nativeSetStatus();
  let login: object | undefined;
  const setStatus = (args: unknown[], self: unknown) =>
    invoke('setStatus', () => {
      const where = executing('setStatus', 'NavigatorLogin');
      if (!login || self !== login) throw typeError(where, ILLEGAL_INVOCATION);
      const status = enumeration('LoginStatus', ['logged-in', 'logged-out'])(requireArgument(args, where), where);
      void tellBrowser(status);
      return { call: { method: 'setStatus', status } };
    });
  const NavigatorLogin = defineInterface('NavigatorLogin', () => ({
    members: { setStatus: operation('setStatus', 1, setStatus) },
  }));
  const get = operation('get login', 0, (_, self) => {
    if (self === navigatorPrototype) throw illegalInvocation();
    login ??= create(NavigatorLogin.prototype);
    return login;
  });
  replaceGlobal(navigatorPrototype, 'login', { get, enumerable: true });
}
