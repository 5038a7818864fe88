// Radix turns the pointer off on <body>, hides its other children from screen readers, puts a focus guard at each end
// of it, and listens on the document for a press outside.
import * as Dialog from '@radix-ui/react-dialog';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

const page = (
  <main id="main">
    <Dialog.Root>
      <Dialog.Trigger id="open">Open</Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay id="backdrop" className="backdrop" />
        <Dialog.Content id="panel" className="panel" aria-describedby={undefined}>
          <Dialog.Title>Title</Dialog.Title>
          <input id="first" />
          <input id="second" />
          <input id="third" />
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
    <input id="behind" />
  </main>
);

export function start() {
  document.body.innerHTML = '<div id="root"></div>';
  flushSync(() => createRoot(document.getElementById('root')).render(page));
}
