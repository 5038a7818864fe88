import { findRoot } from '../document.js';
import { createApp } from './app.js';

// Vue warns unless its bundler has decided these.
Object.assign(globalThis, {
  __VUE_OPTIONS_API__: false,
  __VUE_PROD_DEVTOOLS__: false,
  __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: false,
});

export function hydrate(root) {
  createApp().mount(findRoot(root));
}
