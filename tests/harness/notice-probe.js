/** Runs in a page, and gathers all that it can learn of the notice's corner without the user's help. */
export function probeForNotice() {
  const point = [innerWidth - 180, 40];
  const describe = (node) => node && [node.nodeName, node.childNodes.length, node.shadowRoot ?? null].join();
  const wrapper = document.body.lastElementChild;
  const host = wrapper.firstElementChild;
  const selection = getSelection();
  const under = [];
  addEventListener('pointermove', ({ rangeParent }) => under.push(describe(rangeParent)), { once: true });
  for (const type of ['pointerover', 'pointermove', 'pointerdown', 'click'])
    for (const target of [host, wrapper, document.body])
      target.dispatchEvent(new PointerEvent(type, { clientX: point[0], clientY: point[1], bubbles: true }));
  const seen = {
    markup: wrapper.outerHTML,
    bounds: JSON.stringify(host.getBoundingClientRect()),
    hit: document.elementsFromPoint(...point).map(describe),
    caret: describe(document.caretPositionFromPoint(...point)?.offsetNode),
    under,
    frames: [window.length, typeof window[0]],
    focus: [describe(document.activeElement), document.hasFocus()],
    size: [document.documentElement.scrollWidth, document.documentElement.scrollHeight],
    animations: [document.getAnimations().length, document.body.getAnimations({ subtree: true }).length],
    fonts: document.fonts.size,
    timeline: performance
      .getEntries()
      .filter(({ entryType, name }) => ['paint', 'mark', 'resource'].includes(entryType) && !name.includes('/report'))
      .map(({ entryType }) => entryType),
    found: ['Sign in with', 'Close', 'Alt+Shift'].flatMap((text) =>
      [false, true].map((inFrames) => window.find(text, false, false, true, false, inFrames)),
    ),
  };
  document.execCommand('selectAll');
  seen.selected = [selection.toString(), describe(selection.focusNode)];
  // A selection must not walk into the shadow root.
  seen.walked = ['forward', 'backward']
    .flatMap((direction) =>
      ['character', 'line', 'lineboundary'].flatMap((unit) => {
        selection.collapse(host, 0);
        return Array.from({ length: 4 }, () => {
          selection.modify('move', direction, unit);
          return selection.focusNode?.getRootNode() !== document && describe(selection.focusNode);
        });
      }),
    )
    .filter(Boolean);
  selection.removeAllRanges();
  return seen;
}
