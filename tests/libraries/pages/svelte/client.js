import { hydrate as hydrateComponent } from 'svelte';
import { findRoot } from '../document.js';
import App from './app.svelte';

export function hydrate(root) {
  hydrateComponent(App, { target: findRoot(root) });
}
