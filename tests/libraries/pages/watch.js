// The first script of each page. `look()` tells how the page is now, and what has happened since the last look.
(() => {
  const nameOf = (node) => node.id || node.localName || node.nodeName;
  const complaints = [];
  const events = [];

  for (const level of ['error', 'warn']) {
    const print = console[level];
    console[level] = (...args) => {
      complaints.push(`${level}: ${String(args[0]).slice(0, 200)}`);
      print(...args);
    };
  }
  addEventListener('error', ({ message }) => complaints.push(`uncaught: ${message}`));
  addEventListener('unhandledrejection', ({ reason }) => complaints.push(`unhandled: ${reason}`));
  addEventListener('securitypolicyviolation', (event) => complaints.push(`violated: ${event.effectiveDirective}`));

  for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click', 'keydown'])
    document.addEventListener(type, ({ target }) => events.push(`${type} ${nameOf(target)}`), true);

  // An element is told of its focus again when the user comes back from another window. That is no move.
  let focused;
  document.addEventListener('focusin', ({ target }) => {
    if (target !== focused) events.push(`focusin ${nameOf(target)}`);
    focused = target;
  });

  const ownElements = () => [...document.querySelectorAll('html, body, [id]')];
  const fromServer = new WeakSet();
  document.addEventListener('DOMContentLoaded', () => {
    for (const element of ownElements()) fromServer.add(element);
  });

  function describe(element) {
    const { x, y, width, height } = element.getBoundingClientRect();
    const { overflow, pointerEvents } = getComputedStyle(element);
    return {
      box: [x, y, width, height].join(' '),
      overflow,
      pointerEvents,
      isShutOff: element.closest('[inert], [aria-hidden=true]') !== null,
      isFromServer: fromServer.has(element),
    };
  }

  window.look = () => ({
    complaints: complaints.splice(0),
    events: events.splice(0),
    focus: nameOf(document.activeElement),
    hasDialog: document.querySelector('[role=dialog]')?.checkVisibility() ?? false,
    // biome-ignore lint/performance/useDomNodeTextContent: tests look at the text that is shown
    text: document.body.innerText,
    scroll: { y: scrollY, width: document.documentElement.scrollWidth, height: document.documentElement.scrollHeight },
    elements: Object.fromEntries(ownElements().map((element) => [nameOf(element), describe(element)])),
  });
})();
