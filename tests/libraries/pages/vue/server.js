import { renderToString } from 'vue/server-renderer';
import { inRoot } from '../document.js';
import { createApp } from './app.js';

export const render = async (root) => inRoot(root, await renderToString(createApp()));
