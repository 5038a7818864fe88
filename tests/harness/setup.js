import { setMaxListeners } from 'node:events';

// Both browsers have it; Node 20, where the unit tests run the mediator, does not.
Promise.withResolvers ??= () => {
  const settlers = {};
  const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }));
  return { promise, ...settlers };
};

// Browsers set no limit on the listeners of a signal.
setMaxListeners(0);
