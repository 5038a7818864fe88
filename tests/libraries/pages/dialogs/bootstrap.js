// Bootstrap covers the page with an element that takes presses, and pulls the focus back when it arrives outside.
import Modal from 'bootstrap/js/src/modal.js';

export function start() {
  document.body.innerHTML = `
    <main id="main"><button id="open" data-bs-toggle="modal" data-bs-target="#backdrop">Open</button></main>
    <div id="backdrop" class="modal" tabindex="-1">
      <div class="modal-dialog modal-dialog-centered modal-sm">
        <div id="panel" class="modal-content"><input id="first"><input id="second"><input id="third"></div>
      </div>
    </div>
    <input id="behind">`;
  Modal.getOrCreateInstance('#backdrop');
}
