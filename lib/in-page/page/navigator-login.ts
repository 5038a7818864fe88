import { illegalInvocation, interfaceObject, operation } from './bindings.ts';
import { apply, create, getOwnPropertyDescriptor } from './built-ins.ts';
import type { BridgeClient } from './calls.ts';
import { enumeration, executing, ILLEGAL_INVOCATION, requireArgument, typeError } from './webidl.ts';

/** Passes the status on to the browser's own API, which must be up to date if the user switches to its FedCM. */
function nativeSetStatus(): (status: LoginStatus) => Promise<void> {
  const getLogin = getOwnPropertyDescriptor(Navigator.prototype, 'login')?.get;
  return async (status) => {
    try {
      await (getLogin && apply(getLogin, navigator, []).setStatus(status));
    } catch {
      // Firefox rejects in a third party's frame, where Chromium and we resolve.
    }
  };
}

/** https://w3c-fedid.github.io/login-status/#login-status-javascript */
export function defineNavigatorLogin({ invoke }: BridgeClient) {
  const tellBrowser = nativeSetStatus();
  const setStatus = operation('setStatus', 1, (args, self) =>
    invoke('setStatus', () => {
      const where = executing('setStatus', 'NavigatorLogin');
      if (self !== login) throw typeError(where, ILLEGAL_INVOCATION);
      const status = enumeration('LoginStatus', ['logged-in', 'logged-out'])(requireArgument(args, where), where);
      void tellBrowser(status);
      return { call: { method: 'setStatus', status } };
    }),
  );
  const NavigatorLogin = interfaceObject('NavigatorLogin', { members: { setStatus } });
  const login: object = create(NavigatorLogin.prototype);
  const getLogin = operation('get login', 0, (_, self) => {
    if (self === Navigator.prototype) throw illegalInvocation();
    return login;
  });
  return { NavigatorLogin, getLogin };
}
