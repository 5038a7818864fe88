/** The browser APIs that we use and that the polyfill's types, which are made from Firefox's schemas, lack. */
import type { Browser } from 'webextension-polyfill';

declare module 'webextension-polyfill/namespaces/runtime' {
  namespace Runtime {
    interface MessageSender {
      origin?: string;
      /** Chromium only. */
      documentLifecycle?: 'prerender' | 'active' | 'cached' | 'pending_deletion';
    }
  }
}

declare module 'webextension-polyfill/namespaces/webRequest' {
  namespace WebRequest {
    interface OnHeadersReceivedDetailsType {
      /** Firefox only. The server's address, unless the response came from the cache. */
      ip?: string | null;
      /** Firefox only. Parent first, each with the URL that its origin comes from. */
      frameAncestors?: { url: string }[];
      /** Chromium only. */
      frameType?: string;
    }
    interface Static {
      /** The types that this browser knows. A filter that names any other is refused. */
      ResourceType: Record<string, ResourceType>;
    }
  }
}

declare module 'webextension-polyfill/namespaces/storage' {
  namespace Storage {
    interface StorageArea {
      /** Chromium only. */
      setAccessLevel?(options: { accessLevel: 'TRUSTED_CONTEXTS' }): Promise<void>;
    }
  }
}

declare module 'webextension-polyfill/namespaces/scripting' {
  namespace Scripting {
    interface Static {
      /** Ties the arguments and the result to the function. A result of `undefined` may arrive as `null`. */
      executeScript<Args extends unknown[], Result>(
        injection: Omit<ScriptInjection, 'func' | 'args'> & { func: (...args: Args) => Result; args?: Args },
      ): Promise<{ result?: Result | null }[]>;
    }
  }
}

declare global {
  /** Both browsers have it. A function that is injected as source text cannot use the imported `browser`. */
  var chrome: Pick<Browser, 'runtime'> & {
    /** Chromium only. */
    contentSettings?: {
      cookies: { get(urls: { primaryUrl: string; secondaryUrl: string }): Promise<{ setting: string }> };
    };
  };

  interface Element {
    /** Firefox only, in content scripts. */
    readonly openOrClosedShadowRoot?: ShadowRoot | null;
  }
}
