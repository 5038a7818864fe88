// VueUse listens for a press outside on the window, in the capture phase, which is as early as a page can.
import { onClickOutside } from '@vueuse/core';

export function start() {
  document.body.innerHTML = '<div id="panel" class="panel" role="dialog"><input id="first"></div>';
  const panel = document.getElementById('panel');
  panel.firstChild.focus();
  onClickOutside(panel, () => panel.remove());
}
