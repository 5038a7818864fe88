// The global object of one document: as little of the web platform as our page script and bridge need.
import { readFileSync } from 'node:fs';
import { createContext, runInContext, Script } from 'node:vm';
import { extensionPath } from 'fedcm-mediator/automation';

/** Runs inside the new global, so that each document has prototypes of its own for the page script to change. */
function definePlatform({ NodeEventTarget, hasActivation, isHidden }) {
  const targets = new WeakMap();
  const targetOf = (self = globalThis) => targets.get(self) ?? targets.set(self, new NodeEventTarget()).get(self);
  class EventTarget {}
  for (const name of ['addEventListener', 'removeEventListener', 'dispatchEvent']) {
    EventTarget.prototype[name] = function (...args) {
      return targetOf(this)[name](...args);
    };
    globalThis[name] = EventTarget.prototype[name];
  }
  class FocusEvent extends Event {
    constructor(type, init) {
      super(type, init);
      this.relatedTarget = init.relatedTarget;
    }
  }
  class Document {
    get visibilityState() {
      return isHidden() ? 'hidden' : 'visible';
    }
    querySelectorAll() {
      return [];
    }
  }
  class CredentialsContainer {
    async get() {
      throw new DOMException('No credential type was specified in the request.', 'NotSupportedError');
    }
    async store() {}
    async preventSilentAccess() {}
  }
  class Navigator {
    #credentials = new CredentialsContainer();
    webdriver = true;
    get credentials() {
      return this.#credentials;
    }
    get userActivation() {
      return { isActive: hasActivation() };
    }
  }
  class Credential {}
  Object.assign(globalThis, { EventTarget, FocusEvent, Document, CredentialsContainer, Navigator, Credential });
  Object.assign(globalThis, {
    window: globalThis,
    top: globalThis,
    document: new Document(),
    navigator: new Navigator(),
    visualViewport: new EventTarget(),
  });
}

const compiled = new Map();

function builtScript(name) {
  const filename = `${extensionPath('chromium')}/${name}.js`;
  if (!compiled.has(name)) compiled.set(name, new Script(readFileSync(filename, 'utf8'), { filename }));
  return compiled.get(name);
}

/** `scripts` are the built content scripts to run first. `host` is what the document can ask of its browser. */
export function createWindow(url, scripts, host) {
  const timers = new Set();
  let isOpen = true;
  const tracked =
    (start) =>
    (...args) => {
      if (!isOpen) return undefined;
      const timer = start(...args);
      timers.add(timer);
      return timer;
    };
  const location = new URL(url);
  const context = createContext({
    ...{ AbortController, AbortSignal, CustomEvent, DOMException, Event, URL, URLSearchParams },
    ...{ setTimeout: tracked(setTimeout), setInterval: tracked(setInterval), clearTimeout, clearInterval },
    get location() {
      return location;
    },
    set location(next) {
      host.navigate(new URL(next, url).href);
    },
    origin: location.origin,
    isSecureContext: true,
    performance: { timeOrigin: performance.now(), now: () => 0, getEntriesByType: () => [] },
    console: { warn: host.print, error: host.print },
    chrome: { runtime: { connect: host.connect } },
    fetch: (target) => host.fetch(new URL(target, url).href),
    close: host.close,
  });
  const platform = { NodeEventTarget: EventTarget, hasActivation: host.hasActivation, isHidden: host.isHidden };
  runInContext(`'use strict'; (${definePlatform})`, context)(platform);
  for (const name of scripts) builtScript(name).runInContext(context);
  return {
    run: (source) => runInContext(source, context),
    unload() {
      isOpen = false;
      for (const timer of timers) clearTimeout(timer);
    },
  };
}
