import { setMaxListeners } from 'node:events';

// Both browsers have these. Node 20, where tests run the extension's logic, does not.
Promise.withResolvers ??= () => {
  const settlers = {};
  const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }));
  return { promise, ...settlers };
};
Map.groupBy ??= (items, keyOf) => {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
};

// Browsers set no limit on the listeners of a signal.
setMaxListeners(0);
