import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { renderToPipeableStream } from 'react-dom/server';
import { inRoot } from '../document.js';
import { App } from './app.jsx';

/** The data comes after the shell has been written, so React streams the boundary's content in at the end. */
export async function render(root) {
  const data = Promise.withResolvers();
  let hasData = false;
  function waitForData() {
    if (!hasData) throw data.promise;
  }
  const written = new PassThrough();
  const { pipe } = renderToPipeableStream(<App root={root} waitForData={waitForData} />, {
    onShellReady() {
      pipe(written);
      hasData = true;
      data.resolve();
    },
    onError: (error) => written.destroy(error),
  });
  const markup = await text(written);
  return root === 'document' ? markup : inRoot(root, markup);
}
