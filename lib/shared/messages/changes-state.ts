/** Whether a method changes stored state and asks the user nothing. Pages often leave without awaiting such a call. */
export const changesState = (method: string) => /^(disconnect|preventSilentAccess|setStatus|unregister)$/.test(method);
