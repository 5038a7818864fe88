import { hydrateRoot } from 'react-dom/client';
import { findRoot } from '../document.js';
import { App } from './app.jsx';

export function hydrate(root) {
  hydrateRoot(root === 'document' ? document : findRoot(root), <App root={root} />, {
    onRecoverableError: (error) => console.error(`Recovered from: ${error.message}`),
  });
}
