// Loaded before the command line, it fails every name as a system's resolver may fail those under localhost.
require('node:dns').lookup = (host, ...rest) =>
  process.nextTick(rest.at(-1), Object.assign(new Error(`getaddrinfo ENOTFOUND ${host}`), { code: 'ENOTFOUND' }));
require('node:module').syncBuiltinESMExports();
