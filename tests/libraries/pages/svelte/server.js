import { render as renderComponent } from 'svelte/server';
import { inRoot } from '../document.js';
import App from './app.svelte';

export const render = (root) => inRoot(root, renderComponent(App).body);
