// Preact reuses the elements that it finds in its container, if their tags are the ones that it needs.
import { h, render } from 'preact';

/** Those that can hold a shadow root, as the notice's element must. */
const TAGS = 'article aside blockquote div footer h1 h2 h3 h4 h5 h6 header main nav p section span'.split(' ');

export function start() {
  const elements = TAGS.map((tag) => h(tag, { id: tag }, tag));
  render(elements, document.body);
}
