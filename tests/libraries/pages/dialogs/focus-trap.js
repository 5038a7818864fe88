// focus-trap makes all else in <body> inert, and listens on the document, in the capture phase, for keys and presses.
import { createFocusTrap } from 'focus-trap';

export function start() {
  document.body.innerHTML = `
    <main id="main"><button id="open">Open</button><input id="behind"></main>
    <div id="backdrop" class="backdrop" hidden>
      <div id="panel" class="panel" role="dialog"><input id="first"><input id="second"><input id="third"></div>
    </div>`;
  function show(isOpen) {
    document.getElementById('backdrop').hidden = !isOpen;
    document.body.style.overflow = isOpen ? 'hidden' : '';
  }
  const trap = createFocusTrap('#panel', {
    isolateSubtrees: 'inert',
    clickOutsideDeactivates: true,
    onDeactivate: () => show(false),
  });
  document.getElementById('open').addEventListener('click', () => {
    show(true);
    trap.activate();
  });
}
